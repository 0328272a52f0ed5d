//! Finishes egui's accessibility tree, by rules that hold for every control.
//!
//! It groups the controls by area, and mends the roles that depend on where a control is.

use std::collections::HashMap;

use egui::accesskit::{Action, Live, Node, NodeId, Toggled, TreeUpdate};
use egui::{Context, FullOutput, Id, Plugin, Role, Ui};

use crate::areas::Area;

/// The editor adds it by itself. Whoever passes the tree on adds it first, to come after it.
#[derive(Default)]
pub struct Outline {
    title: &'static str,
    /// The node that holds the window's controls, and the name of each one's area.
    areas: Option<(NodeId, HashMap<NodeId, &'static str>)>,
}

impl Outline {
    pub fn titled(title: &'static str) -> Self {
        Self { title, areas: None }
    }

    /// Ends a frame.
    pub(crate) fn note(ui: &Ui, areas: &[Area]) {
        if !ui.has_accesskit_node(ui.unique_id()) {
            return;
        }
        let members = areas.iter().flat_map(|area| {
            area.widgets.iter().map(|widget| (widget.id.accesskit_id(), area.name))
        });
        let areas = Some((ui.unique_id().accesskit_id(), members.collect()));
        ui.plugin_or_default::<Self>().lock().areas = areas;
    }
}

impl Plugin for Outline {
    fn debug_name(&self) -> &'static str {
        "outline"
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        let Some(TreeUpdate { nodes, .. }) = &mut output.platform_output.accesskit_update else {
            return;
        };
        let mut tree: HashMap<NodeId, Node> = nodes.drain(..).collect();
        if let Some((window, areas)) = self.areas.take() {
            group(&mut tree, window, &areas);
        }
        let root = egui::accesskit_root_id().accesskit_id();
        if let Some(root) = tree.get_mut(&root).filter(|_| !self.title.is_empty()) {
            root.set_label(self.title);
        }
        mend(&mut tree, root, false);
        nodes.extend(tree);
    }
}

/// Puts a group for each area between `window` and its children.
fn group(tree: &mut HashMap<NodeId, Node>, window: NodeId, areas: &HashMap<NodeId, &'static str>) {
    let Some(mut parent) = tree.remove(&window) else { return };
    let children = parent.children().to_vec();
    parent.clear_children();
    for child in children {
        let Some(&name) = areas.get(&child) else {
            parent.push_child(child);
            continue;
        };
        let (id, bounds) =
            (Id::unique(("area", name)).accesskit_id(), tree.get(&child).and_then(Node::bounds));
        let group = tree.entry(id).or_insert_with(|| {
            parent.push_child(id);
            let mut group = Node::new(Role::Group);
            group.set_label(name);
            group
        });
        group.push_child(child);
        if let Some(all) = bounds.into_iter().chain(group.bounds()).reduce(|a, b| a.union(b)) {
            group.set_bounds(all);
        }
    }
    tree.insert(window, parent);
}

fn mend(tree: &mut HashMap<NodeId, Node>, id: NodeId, is_in_menu: bool) {
    let Some(node) = tree.get_mut(&id) else { return };
    let (role, is_on) = (node.role(), node.toggled().map(|it| it == Toggled::True));
    match (role, is_on) {
        (Role::Button, Some(true)) if is_in_menu => node.set_role(Role::MenuItemRadio),
        // A command looks the same as a choice that is not in force.
        (Role::Button, _) if is_in_menu => {
            node.set_role(Role::MenuItem);
            node.clear_toggled();
        }
        (Role::CheckBox, _) if is_in_menu => node.set_role(Role::MenuItemCheckBox),
        (Role::Tab, Some(is_on)) => {
            node.clear_toggled();
            node.set_selected(is_on);
        }
        (Role::Alert, _) if node.live().is_none() => node.set_live(Live::Assertive),
        _ => {}
    }
    // What only the pointer can work does what another control does.
    if node.supports_action(Action::Click)
        && !node.supports_action(Action::Focus)
        && node.children().is_empty()
    {
        node.set_hidden();
    }
    for child in node.children().to_vec() {
        mend(tree, child, is_in_menu || role == Role::Menu);
    }
}
