//! One test, two formats.

/// Makes a test in each format of every function that is generic over one.
macro_rules! in_both_formats {
    ($($test:ident),+ $(,)?) => {
        mod clap {
            $(#[test] fn $test() { super::$test::<clap_host::Plugin>() })+
        }
        mod vst3 {
            $(#[test] fn $test() { super::$test::<vst3_host::Plugin>() })+
        }
    };
}
