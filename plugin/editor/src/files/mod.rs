//! Presets and files. The worker does the reading and writing; its replies arrive in later frames.

mod browser;
mod catalog;
mod destination;
mod dropping;
mod explorer;
mod exporting;
mod fit_bar;
mod fitting;
mod importing;
mod naming;
mod placing;
mod preview;
mod question;
mod row;
mod slotting;

use egui::{Rect, Ui};
use stickpoint_library::{Preferences, Preset, Reply, Request, Worker};
use stickpoint_sound::SlotId;

use self::browser::Browser;
use self::catalog::Catalog;
use self::explorer::Explorer;
use self::exporting::Export;
use self::naming::Naming;
use self::preview::Preview;
use self::question::Question;
use super::scene::{Placement, Scene};
use super::widgets::AuditionKeys;

pub struct Files {
    worker: Worker,
    catalog: Catalog,
    /// The sheets that are open, from the bottom up.
    browser: Option<Browser>,
    explorer: Option<Explorer>,
    preview: Option<Preview>,
    naming: Option<Naming>,
    question: Option<Question>,
    /// Where the envelope that is being read will go.
    placement: Placement,
    /// Where the file browser was last.
    folder: Option<std::path::PathBuf>,
}

/// What the user did with a sheet in this frame.
enum Outcome {
    Dismissed,
    Request(Request),
    Name(Naming),
    Ask(Question),
    Load(Box<Preset>),
}

impl Files {
    pub fn new(worker: Worker) -> Self {
        Self {
            worker,
            catalog: Catalog::default(),
            browser: None,
            explorer: None,
            preview: None,
            naming: None,
            question: None,
            placement: Placement::default(),
            folder: None,
        }
    }

    /// Reads the user's presets again: another instance may have changed them.
    pub fn refresh(&mut self) {
        self.worker.request(Request::List);
    }

    pub fn remember(&mut self, preferences: Preferences) {
        self.worker.request(Request::Remember(preferences));
    }

    pub fn close(&mut self) {
        (self.browser, self.explorer, self.preview) = (None, None, None);
        (self.naming, self.question) = (None, None);
    }

    /// The name that the sound goes by, and whether it differs from that preset.
    pub fn current(&self, scene: &Scene) -> (String, bool) {
        self.catalog.current(scene)
    }

    /// Loads the preset that lies `by` places from the current one.
    pub fn step(&self, scene: &mut Scene, by: isize) {
        self.catalog.step(scene, by);
    }

    /// It loads into `slot`, or else the whole sound.
    pub fn open_browser(&mut self, slot: Option<SlotId>) {
        self.browser = Some(Browser::new(slot));
        self.refresh();
    }

    pub fn open_save(&mut self, scene: &Scene) {
        self.naming = Some(Naming::save(self.catalog.loaded(scene)));
    }

    pub fn open_save_slot(&mut self, scene: &Scene, slot: SlotId) {
        self.naming = Some(Naming::save_slot(scene, slot));
    }

    pub fn open_import(&mut self, _: &Scene) {
        self.explore(Explorer::import());
    }

    pub fn open_export(&mut self, scene: &Scene) {
        self.explore(Explorer::export(Export::new(self.current(scene).0, scene)));
    }

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, audition: &mut AuditionKeys, canvas: Rect) {
        while let Some(reply) = self.worker.poll() {
            self.receive(scene, reply);
            ui.request_repaint();
        }
        fit_bar::show(ui, scene, canvas);
        let catalog = &self.catalog;
        let is_on_top = self.preview.is_none() && self.naming.is_none() && self.question.is_none();
        let outcomes = [
            run(&mut self.browser, |browser| browser.show(ui, scene, catalog, audition, is_on_top)),
            run(&mut self.explorer, |explorer| explorer.show(ui, scene)),
            run(&mut self.preview, |preview| preview.show(ui, scene, self.placement)),
            run(&mut self.naming, |naming| naming.show(ui, scene)),
            run(&mut self.question, |question| question.show(ui)),
        ];
        for outcome in outcomes.into_iter().flatten() {
            match outcome {
                Outcome::Dismissed => {}
                Outcome::Request(request) => {
                    (self.question, self.placement) = (None, Placement::WholeLane);
                    self.worker.request(request);
                }
                Outcome::Name(naming) => self.naming = Some(naming),
                Outcome::Ask(question) => self.question = Some(question),
                Outcome::Load(preset) => {
                    self.question = None;
                    catalog::load_file(scene, &preset);
                }
            }
            ui.request_repaint();
        }
        if let Some((text, placement)) = scene.pasted.take() {
            self.placement = placement;
            self.worker.request(Request::Paste { text, fit: fitting::options(scene) });
        }
        if let Some(path) = dropping::show(ui, canvas) {
            self.close();
            self.placement = Placement::WholeLane;
            self.worker.request(Request::Import { path, fit: fitting::options(scene) });
        }
        if scene.fits_hit {
            self.fit_the_last_hit(scene);
        }
    }

    fn explore(&mut self, explorer: Explorer) {
        self.explorer = Some(explorer);
        self.worker.request(Request::Browse { folder: self.folder.clone() });
    }

    fn receive(&mut self, scene: &mut Scene, reply: Reply) {
        match reply {
            Reply::UserPresets(stored) => self.catalog.stored = stored,
            Reply::Saved { name, .. } => {
                if self.naming.take().is_none_or(|naming| naming.names_the_sound(scene)) {
                    scene.session.set_preset(scene.shell, Some(catalog::user_key(&name)));
                }
                scene.tell(format!("Saved as “{name}”."));
            }
            Reply::Deleted { .. } | Reply::Remembered => {}
            Reply::Folder(listing) => {
                let folder = Some(listing.folder.clone());
                if self.folder.is_some() && self.folder != folder {
                    self.remember(Preferences { folder: folder.clone(), scale: None });
                }
                self.folder = folder;
                if let Some(explorer) = &mut self.explorer {
                    explorer.list(listing);
                }
            }
            Reply::Imported(imported) => self.import(scene, imported),
            Reply::Fitted(fit) => {
                self.explorer = None;
                fitting::take(scene, *fit);
            }
            Reply::Exported { path } => {
                self.explorer = None;
                scene.tell(format!("Exported to {}.", path.display()));
            }
            Reply::Exists { question, retry } => {
                self.question =
                    Some(Question::confirm(question, "Overwrite", Outcome::Request(retry)));
            }
            Reply::Failed(problem) => self.fail(scene, problem),
        }
    }

    /// A notice on the canvas would be hidden by a sheet.
    fn fail(&mut self, scene: &mut Scene, problem: String) {
        if self.browser.is_some() || self.explorer.is_some() || self.naming.is_some() {
            self.question = Some(Question::problem(problem));
        } else {
            scene.warn(format!("Nothing was changed: {problem}"));
        }
    }
}

/// Shows a sheet if it is open, and closes it once it is dismissed.
fn run<T>(sheet: &mut Option<T>, show: impl FnOnce(&mut T) -> Option<Outcome>) -> Option<Outcome> {
    let outcome = show(sheet.as_mut()?);
    if matches!(outcome, Some(Outcome::Dismissed)) {
        *sheet = None;
    }
    outcome
}
