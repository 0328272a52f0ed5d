//! A bundle's library, and the component that its factory makes.

use std::collections::BTreeMap;
use std::env::consts::{ARCH, OS};
use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{mem, ptr};

use anyhow::{Context, Result, ensure};
use libloading::Library;
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IComponent, IComponent_iid};
use vst3::Steinberg::{IPluginFactory, IPluginFactoryTrait, PClassInfo};

use crate::check;

/// A module is entered once, and stays for as long as the tests run.
static LIBRARIES: Mutex<BTreeMap<PathBuf, Library>> = Mutex::new(BTreeMap::new());

/// A new instance of the bundle's first class.
pub fn create_component(bundle: &Path) -> Result<ComPtr<IComponent>> {
    let factory = factory(bundle).with_context(|| format!("cannot load {}", bundle.display()))?;
    unsafe {
        let (mut class, mut component): (PClassInfo, _) = (mem::zeroed(), ptr::null_mut());
        check("getClassInfo", factory.getClassInfo(0, &mut class))?;
        let (class, interface) = (class.cid.as_ptr(), IComponent_iid.as_ptr());
        check("createInstance", factory.createInstance(class, interface, &mut component))?;
        ComPtr::from_raw(component.cast()).context("the factory made nothing")
    }
}

fn factory(bundle: &Path) -> Result<ComPtr<IPluginFactory>> {
    let mut libraries = LIBRARIES.lock().unwrap();
    if !libraries.contains_key(bundle) {
        libraries.insert(bundle.to_owned(), enter(bundle)?);
    }
    type GetFactory = extern "system" fn() -> *mut IPluginFactory;
    unsafe { ComPtr::from_raw(libraries[bundle].get::<GetFactory>(b"GetPluginFactory")?()) }
        .context("the bundle has no factory")
}

fn enter(bundle: &Path) -> Result<Library> {
    let name = bundle.file_stem().context("the bundle has no name")?.display();
    let (file, entry) = match OS {
        "windows" => (format!("{}-win/{name}.vst3", ARCH.replace("aarch", "arm")), "InitDll"),
        "macos" => (format!("MacOS/{name}"), "bundleEntry"),
        _ => (format!("{ARCH}-linux/{name}.so"), "ModuleEntry"),
    };
    let library = unsafe { Library::new(bundle.join("Contents").join(file)) }?;
    // `InitDll` takes no argument, and in this calling convention does not mind one.
    let enter = unsafe { library.get::<extern "C" fn(*mut c_void) -> bool>(entry.as_bytes()) }?;
    ensure!(enter(ptr::null_mut()), "{entry} failed");
    Ok(library)
}
