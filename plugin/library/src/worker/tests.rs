use std::fs;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, unbounded};

use crate::preset::UserPresets;
use crate::preset::tests::{empty_library, named, names};
use crate::{Contents, Reply, Request, Worker};

struct Gui {
    worker: Worker,
    woken: Receiver<()>,
}

impl Gui {
    fn new(library: &UserPresets) -> Self {
        let (wake, woken) = unbounded();
        Self {
            worker: Worker::with_library(library.clone(), move || wake.send(()).unwrap()),
            woken,
        }
    }

    fn ask(&mut self, request: Request) -> Vec<Reply> {
        assert!(!self.worker.is_busy());
        self.worker.request(request);
        assert!(self.worker.is_busy());
        self.woken.recv_timeout(Duration::from_secs(60)).unwrap();
        std::iter::from_fn(|| self.worker.poll()).collect()
    }
}

fn save(name: &str) -> Request {
    Request::Save { preset: Box::new(named(name)), overwrite: false }
}

#[test]
fn saving_twice_asks_and_each_change_brings_a_fresh_list() {
    let (_folder, library) = empty_library();
    let mut gui = Gui::new(&library);
    gui.ask(save("Pad"));
    let [Reply::Exists { question, retry }] = &gui.ask(save("Pad"))[..] else { panic!() };
    assert_eq!(question, "The preset \"Pad\" exists. Replace it?");
    let [Reply::Saved { path, .. }, Reply::UserPresets(stored)] = &gui.ask(retry.clone())[..]
    else {
        panic!()
    };
    assert_eq!(&stored[0].path, path);
    let replies = gui.ask(Request::Delete { path: path.clone() });
    assert_eq!(replies, [Reply::Deleted { path: path.clone() }, Reply::UserPresets(Vec::new())]);
}

#[test]
fn an_exported_file_can_be_found_and_imported() {
    let (folder, library) = empty_library();
    let mut gui = Gui::new(&library);
    let path = folder.path().join("a ramp.txt");
    let export = Request::Export {
        path: path.clone(),
        contents: Contents::Text("(0,0)(1,1)".into()),
        overwrite: false,
    };
    assert_eq!(gui.ask(export.clone()), [Reply::Exported { path: path.clone() }]);
    assert!(matches!(gui.ask(export)[..], [Reply::Exists { .. }]));

    fs::create_dir(folder.path().join("z")).unwrap();
    fs::write(folder.path().join(".hidden"), "").unwrap();
    let browse = Request::Browse { folder: Some(folder.path().to_owned()) };
    let [Reply::Folder(listing)] = &gui.ask(browse)[..] else { panic!() };
    let items: Vec<_> = listing.items.iter().map(|item| (&*item.name, item.is_folder)).collect();
    assert_eq!(items, [("z", true), ("a ramp.txt", false)]);

    let [Reply::Imported(found)] = &gui.ask(Request::Import { path, fit: Default::default() })[..]
    else {
        panic!()
    };
    assert_eq!(found.clone().into_entries()[0].name, "a ramp");
    let [Reply::Failed(cause)] =
        &gui.ask(Request::Import { path: folder.path().join("z"), fit: Default::default() })[..]
    else {
        panic!()
    };
    assert!(cause.ends_with("it is a folder"), "{cause}");
}

#[test]
fn dropping_the_worker_finishes_its_writes_and_ends_its_thread() {
    let (_folder, library) = empty_library();
    let alive = Arc::new(());
    let held = Arc::clone(&alive);
    let mut worker = Worker::with_library(library.clone(), move || drop(Arc::clone(&held)));
    for name in ["a", "b", "c"] {
        worker.request(save(name));
    }
    drop(worker);
    assert_eq!(names(&library), ["a", "b", "c"]);
    assert_eq!(Arc::strong_count(&alive), 1);
}
