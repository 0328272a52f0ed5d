//! One test, two formats.

/// Makes a test in each format of every function that is generic over one. Attributes that come
/// first are for the module of VST3's.
macro_rules! in_both_formats {
    ($(#[$of_vst3:meta])* $($test:ident),+ $(,)?) => {
        mod clap {
            $(#[test] fn $test() { super::$test::<clap_host::Plugin>() })+
        }
        $(#[$of_vst3])*
        mod vst3 {
            $(#[test] fn $test() { super::$test::<vst3_host::Plugin>() })+
        }
    };
}
