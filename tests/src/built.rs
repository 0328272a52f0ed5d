//! Where the tests find the bundles.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::{Instance, Offer, Player, Plugin, Setup, State};

/// Names the folder of the bundles to test. Without it, the debug bundles are built and tested.
pub const BUNDLES_VARIABLE: &str = "STICKPOINT_BUNDLES";

static FOLDER: LazyLock<PathBuf> =
    LazyLock::new(|| env::var_os(BUNDLES_VARIABLE).map_or_else(build_debug_bundles, PathBuf::from));

/// One of the two built plugins. Being for tests, its methods panic on failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Built {
    Instrument,
    Effect,
}

impl Built {
    pub const BOTH: [Self; 2] = [Self::Instrument, Self::Effect];

    /// The CLAP bundle.
    pub fn path(self) -> PathBuf {
        self.bundle::<Plugin>()
    }

    pub fn bundle<I: Instance>(self) -> PathBuf {
        let name = if self == Self::Instrument { "Stickpoint" } else { "Stickpoint FX" };
        FOLDER.join(name).with_extension(I::EXTENSION)
    }

    /// A new instance in either format, with nothing restored.
    pub fn load_in<I: Instance>(self, offer: Offer) -> I {
        I::load_with(&self.bundle::<I>(), offer).unwrap()
    }

    /// A running instance in either format.
    pub fn start_in<I: Instance>(self, offer: Offer, state: &State, setup: Setup) -> Player<I> {
        let mut plugin: I = self.load_in(offer);
        plugin.restore(state).unwrap();
        Player::start(plugin, setup).unwrap()
    }

    /// A new instance, with nothing restored.
    pub fn load(self) -> Plugin {
        Plugin::load(&self.path()).unwrap()
    }

    pub fn start(self, state: &State) -> Player {
        self.start_with(state, Setup::default())
    }

    pub fn start_with(self, state: &State, setup: Setup) -> Player {
        Player::new(&self.path(), state, setup).unwrap()
    }
}

fn build_debug_bundles() -> PathBuf {
    let status = Command::new(env!("CARGO")).args(["xtask", "bundle", "--debug"]).status();
    assert!(status.is_ok_and(|status| status.success()), "`cargo xtask bundle --debug` failed");
    Path::new(&env::current_exe().unwrap()).ancestors().nth(3).unwrap().join("debug/bundled")
}
