//! The window's areas. F6 goes from one to the next, and a screen reader names each.
//!
//! An area is a run of controls in the order of Tab, so a new control joins the one around it.

use egui::{Id, Ui, WidgetRect};

/// What the parts of the editor have said so far in this frame.
#[derive(Clone, Default)]
struct Marks(Vec<Mark>);

#[derive(Clone)]
struct Mark {
    name: &'static str,
    /// How many widgets came before it.
    start: usize,
    entrance: Option<Id>,
}

pub struct Area {
    pub name: &'static str,
    pub widgets: Vec<WidgetRect>,
    /// The control that matters most, if that is not the first.
    pub entrance: Option<Id>,
}

impl Area {
    pub fn controls(&self) -> impl Iterator<Item = Id> {
        self.widgets.iter().filter(|widget| is_control(widget)).map(|widget| widget.id)
    }

    pub fn has(&self, control: Id) -> bool {
        self.widgets.iter().any(|widget| widget.id == control)
    }
}

/// All that is shown from here on belongs to the area `name`.
pub fn begin(ui: &Ui, name: &'static str) {
    let start = ui.viewport(|it| it.this_pass.widgets.get_layer(ui.layer_id()).count());
    with_marks(ui, |marks| marks.push(Mark { name, start, entrance: None }));
}

/// The keyboard enters the area at the control that was shown last.
pub fn entrance(ui: &Ui) {
    let control = ui.viewport(|viewport| {
        let widgets = viewport.this_pass.widgets.get_layer(ui.layer_id());
        widgets.filter(|widget| is_control(widget)).last().map(|widget| widget.id)
    });
    with_marks(ui, |marks| marks.last_mut().map(|mark| mark.entrance = control));
}

/// Ends the frame's last area, and returns them all.
pub fn take(ui: &Ui) -> Vec<Area> {
    let mut widgets: Vec<WidgetRect> =
        ui.viewport(|it| it.this_pass.widgets.get_layer(ui.layer_id()).copied().collect());
    let area = |Mark { name, start, entrance }| Area {
        name,
        widgets: widgets.split_off(start.min(widgets.len())),
        entrance,
    };
    let mut areas = Vec::from_iter(with_marks(ui, std::mem::take).into_iter().rev().map(area));
    areas.reverse();
    areas
}

fn is_control(widget: &WidgetRect) -> bool {
    widget.enabled && widget.sense.is_focusable()
}

fn with_marks<T>(ui: &Ui, act: impl FnOnce(&mut Vec<Mark>) -> T) -> T {
    ui.data_mut(|data| act(&mut data.get_temp_mut_or_default::<Marks>(Id::NULL).0))
}
