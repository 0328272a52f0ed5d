//! Presets and files. The worker does the reading and writing; its replies arrive in later frames.

mod browser;
mod catalog;
mod chooser;
mod files;
mod naming;
mod question;
mod row;

use egui::Ui;

use self::browser::Browser;
use self::catalog::Catalog;
use self::files::Files;
use self::naming::Naming;
use self::question::Question;
use super::panels::Audition;
use super::scene::{Placement, Scene};
use crate::import::{Entry, Imported};
use crate::preset::{Reply, Request, Worker};

pub struct Library {
    worker: Worker,
    catalog: Catalog,
    /// The sheets that are open, from the bottom up.
    browser: Option<Browser>,
    files: Option<Files>,
    choices: Option<Vec<Entry>>,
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
}

impl Library {
    pub fn new(worker: Worker) -> Self {
        Self {
            worker,
            catalog: Catalog::default(),
            browser: None,
            files: None,
            choices: None,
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

    pub fn close(&mut self) {
        (self.browser, self.files, self.choices) = (None, None, None);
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

    pub fn open_browser(&mut self) {
        self.browser = Some(Browser::default());
        self.refresh();
    }

    pub fn open_save(&mut self, scene: &Scene) {
        self.naming = Some(Naming::save(self.catalog.loaded(scene)));
    }

    pub fn open_import(&mut self, _: &Scene) {
        self.open_files(Files::import());
    }

    pub fn open_export(&mut self, scene: &Scene) {
        self.open_files(Files::export(self.current(scene).0));
    }

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, audition: &mut Audition) {
        while let Some(reply) = self.worker.poll() {
            self.receive(scene, reply);
            ui.request_repaint();
        }
        let catalog = &self.catalog;
        let outcomes = [
            run(&mut self.browser, |browser| browser.show(ui, scene, catalog, audition)),
            run(&mut self.files, |files| files.show(ui, scene)),
            run(&mut self.choices, |entries| chooser::show(ui, scene, entries, self.placement)),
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
            }
            ui.request_repaint();
        }
        if let Some((text, placement)) = scene.pasted.take() {
            self.placement = placement;
            self.worker.request(Request::Paste { text });
        }
    }

    fn open_files(&mut self, files: Files) {
        self.files = Some(files);
        self.worker.request(Request::Browse { folder: self.folder.clone() });
    }

    fn receive(&mut self, scene: &mut Scene, reply: Reply) {
        match reply {
            Reply::Library(stored) => self.catalog.stored = stored,
            Reply::Saved { name, .. } => {
                if self.naming.take().is_none_or(|naming| naming.names_the_sound(scene)) {
                    scene.session.set_preset(scene.host, Some(catalog::user_key(&name)));
                }
                scene.tell(format!("Saved as “{name}”."));
            }
            Reply::Deleted { .. } => {}
            Reply::Folder(listing) => {
                self.folder = Some(listing.folder.clone());
                if let Some(files) = &mut self.files {
                    files.list(listing);
                }
            }
            Reply::Imported(imported) => self.import(scene, imported),
            Reply::Exported { path } => {
                self.files = None;
                scene.tell(format!("Exported to {}.", path.display()));
            }
            Reply::Exists { question, retry } => {
                self.question = Some(Question::confirm(question, "Overwrite", retry));
            }
            Reply::Failed(problem) => self.fail(scene, problem),
        }
    }

    fn import(&mut self, scene: &mut Scene, imported: Imported) {
        let entries = match imported {
            Imported::Preset(preset)
                if preset.suits(scene.product) && self.placement == Placement::WholeLane =>
            {
                self.files = None;
                return catalog::load(scene, Some(catalog::file_key(&preset.name)), &preset);
            }
            other => other.into_entries(),
        };
        match entries.as_slice() {
            [Entry { envelope: Err(problem), .. }] => return self.fail(scene, problem.clone()),
            [Entry { envelope: Ok(envelope), .. }] => {
                chooser::place(scene, envelope, self.placement)
            }
            _ => self.choices = Some(entries),
        }
        self.files = None;
    }

    /// A notice on the canvas would be hidden by a sheet.
    fn fail(&mut self, scene: &mut Scene, problem: String) {
        if self.browser.is_some() || self.files.is_some() || self.naming.is_some() {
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
