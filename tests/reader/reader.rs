//! A screen reader without a voice. It speaks AT-SPI's own protocol, and knows nothing of AccessKit.

use std::sync::{Arc, Mutex, MutexGuard};

use futures_lite::StreamExt;
use zbus::export::serde::Serialize;
use zbus::zvariant::{DynamicType, ObjectPath, OwnedObjectPath, OwnedValue, Type, Value};
use zbus::{Connection, Message, MessageStream, block_on, connection};

use crate::bus::{self, Bus};
use crate::desktop::Desktop;

const ACCESSIBLE: &str = "org.a11y.atspi.Accessible";
const VALUE: &str = "org.a11y.atspi.Value";
const PROPERTIES: &str = "org.freedesktop.DBus.Properties";

/// Bits of `AtspiStateType`.
pub const ACTIVE: u32 = 1 << 1;
pub const FOCUSED: u32 = 1 << 12;

/// An object on a bus.
#[derive(Clone, Debug, PartialEq)]
pub struct Node(String, OwnedObjectPath);

impl Node {
    fn at(owner: &str, path: &str) -> Self {
        Self(owner.to_owned(), ObjectPath::try_from(path).unwrap().into())
    }
}

#[derive(Default)]
struct Heard {
    focus: Option<Node>,
    announcements: Vec<String>,
    descriptions: Vec<String>,
}

pub struct Reader {
    session: Connection,
    atspi: Connection,
    heard: Arc<Mutex<Heard>>,
}

impl Reader {
    pub fn on_a_new_bus() -> (MutexGuard<'static, Desktop>, Bus, Self) {
        let desktop = bus::take_turn();
        let bus = Bus::start(&desktop);
        let reader = Self::connect(&bus);
        (desktop, bus, reader)
    }

    /// It has not yet told the desktop that it listens.
    pub fn connect(_: &Bus) -> Self {
        let session = block_on(Connection::session()).unwrap();
        let address: Option<String> =
            call(&session, &launcher(), "org.a11y.Bus", "GetAddress", &());
        let address = address.expect("at-spi2-core is needed; `cargo xtask test` installs it");
        let atspi = block_on(connection::Builder::address(&*address).unwrap().build()).unwrap();
        let rule = "type='signal',interface='org.a11y.atspi.Event.Object'";
        call::<()>(&atspi, &daemon(), "org.freedesktop.DBus", "AddMatch", &rule).unwrap();

        let (heard, mut messages) = (Arc::<Mutex<Heard>>::default(), MessageStream::from(&atspi));
        let shared = Arc::clone(&heard);
        // It ends with the bus.
        std::thread::spawn(move || {
            while let Some(Ok(message)) = block_on(messages.next()) {
                shared.lock().unwrap().hear(&message);
            }
        });
        Self { session, atspi, heard }
    }

    /// What a reader tells the desktop when it starts and ends.
    pub fn listen(&self, listens: bool) {
        let change = ("org.a11y.Status", "IsEnabled", Value::from(listens));
        call::<()>(&self.session, &launcher(), PROPERTIES, "Set", &change).unwrap();
    }

    /// How many connections the session's bus has.
    pub fn connections(&self) -> usize {
        let names = call(&self.session, &daemon(), "org.freedesktop.DBus", "ListNames", &());
        let names: Vec<String> = names.unwrap();
        names.iter().filter(|name| name.starts_with(':')).count()
    }

    pub fn applications(&self) -> Vec<Node> {
        self.children(&Node::at("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"))
    }

    pub fn windows(&self) -> Vec<Node> {
        self.applications().iter().flat_map(|application| self.children(application)).collect()
    }

    /// The first node in or under `node` whose name starts with `name`.
    pub fn find(&self, node: &Node, name: &str) -> Option<Node> {
        match self.name(node).starts_with(name) {
            true => Some(node.clone()),
            false => self.children(node).iter().find_map(|child| self.find(child, name)),
        }
    }

    /// The node that was last said to have the focus.
    pub fn focus(&self) -> Option<Node> {
        self.heard.lock().unwrap().focus.clone()
    }

    pub fn was_told(&self, words: &str) -> bool {
        self.heard.lock().unwrap().announcements.iter().any(|it| it.contains(words))
    }

    pub fn was_described(&self, words: &str) -> bool {
        self.heard.lock().unwrap().descriptions.iter().any(|it| it.contains(words))
    }

    /// Empty for a node that has gone.
    pub fn name(&self, node: &Node) -> String {
        self.property(node, ACCESSIBLE, "Name").unwrap_or_default()
    }

    /// An `AtspiRole`.
    pub fn role(&self, node: &Node) -> u32 {
        call(&self.atspi, node, ACCESSIBLE, "GetRole", &()).unwrap()
    }

    pub fn is(&self, node: &Node, state: u32) -> bool {
        let states: Option<Vec<u32>> = call(&self.atspi, node, ACCESSIBLE, "GetState", &());
        states.is_some_and(|states| states[0] & state != 0)
    }

    /// The least, the present and the greatest value.
    pub fn numbers(&self, node: &Node) -> [f64; 3] {
        ["MinimumValue", "CurrentValue", "MaximumValue"]
            .map(|name| self.property(node, VALUE, name).unwrap())
    }

    pub fn set(&self, node: &Node, value: f64) {
        let change = (VALUE, "CurrentValue", Value::from(value));
        call::<()>(&self.atspi, node, PROPERTIES, "Set", &change).unwrap();
    }

    pub fn click(&self, node: &Node) {
        assert_eq!(call(&self.atspi, node, "org.a11y.atspi.Action", "DoAction", &0), Some(true));
    }

    pub fn grab_focus(&self, node: &Node) {
        let answer = call(&self.atspi, node, "org.a11y.atspi.Component", "GrabFocus", &());
        assert_eq!(answer, Some(true));
    }

    /// Left, top, width and height on the screen.
    pub fn extents(&self, node: &Node) -> (i32, i32, i32, i32) {
        call(&self.atspi, node, "org.a11y.atspi.Component", "GetExtents", &0_u32).unwrap()
    }

    fn children(&self, node: &Node) -> Vec<Node> {
        let children: Vec<(String, OwnedObjectPath)> =
            call(&self.atspi, node, ACCESSIBLE, "GetChildren", &()).unwrap_or_default();
        children.into_iter().map(|(owner, path)| Node(owner, path)).collect()
    }

    fn property<T: TryFrom<OwnedValue>>(&self, node: &Node, of: &str, name: &str) -> Option<T> {
        call::<OwnedValue>(&self.atspi, node, PROPERTIES, "Get", &(of, name))?.try_into().ok()
    }
}

impl Heard {
    fn hear(&mut self, message: &Message) -> Option<()> {
        type Rest = std::collections::HashMap<String, OwnedValue>;
        let (header, body) = (message.header(), message.body());
        let (kind, detail, _, data, _): (String, i32, i32, OwnedValue, Rest) =
            body.deserialize().ok()?;
        match (header.member()?.as_str(), &*kind, detail) {
            ("Announcement", ..) => self.announcements.push(data.try_into().ok()?),
            ("PropertyChange", "accessible-description", _) => {
                self.descriptions.push(data.try_into().ok()?)
            }
            ("StateChanged", "focused", 1) => {
                self.focus = Some(Node::at(header.sender()?, header.path()?));
            }
            _ => {}
        }
        Some(())
    }
}

fn launcher() -> Node {
    Node::at("org.a11y.Bus", "/org/a11y/bus")
}

fn daemon() -> Node {
    Node::at("org.freedesktop.DBus", "/org/freedesktop/DBus")
}

/// `None` if the object has gone, or answers with another error.
fn call<T: zbus::export::serde::de::DeserializeOwned + Type>(
    bus: &Connection,
    Node(owner, path): &Node,
    interface: &str,
    method: &str,
    arguments: &(impl Serialize + DynamicType),
) -> Option<T> {
    let reply = block_on(bus.call_method(Some(&**owner), path, Some(interface), method, arguments));
    Some(reply.ok()?.body().deserialize().unwrap())
}
