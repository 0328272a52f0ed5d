//! Colours, type and the look of the few widgets that egui draws itself.

use std::sync::Arc;

use egui::epaint::text::VariationCoords;
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    SurrenderFocusOn, TextStyle, Theme, vec2,
};
use stickpoint_sound::{Lane, SlotId};

pub const WINDOW: Color32 = Color32::from_rgb(0x15, 0x18, 0x1e);
pub const WELL: Color32 = Color32::from_rgb(0x0c, 0x0e, 0x12);
pub const CARD: Color32 = Color32::from_rgb(0x1c, 0x20, 0x28);
pub const RAISED: Color32 = Color32::from_rgb(0x28, 0x2d, 0x38);
pub const HOVERED: Color32 = Color32::from_rgb(0x35, 0x3c, 0x4a);
pub const TEXT: Color32 = Color32::from_rgb(0xe8, 0xeb, 0xf1);
/// These two are as dark as text may be: it needs a contrast of 4.5 with what lies behind it.
pub const LABEL: Color32 = Color32::from_rgb(0xa6, 0xaf, 0xbf);
pub const FAINT: Color32 = Color32::from_rgb(0x8c, 0x95, 0xa7);
/// Whatever belongs to no lane: time, the voice, the output.
pub const ACCENT: Color32 = Color32::from_rgb(0x7d, 0xb4, 0xff);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x80, 0x76);

pub const RADIUS: f32 = 5.0;
pub const PANEL_RADIUS: f32 = 8.0;
/// Between panels, and around the window's edge.
pub const GAP: f32 = 8.0;

pub const SMALL: FontId = FontId::proportional(10.5);
pub const BODY: FontId = FontId::proportional(12.0);

const BOLD: &str = "bold";

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub const fn lane_color(lane: Lane) -> Color32 {
    let [red, green, blue] = lane.spec().color;
    Color32::from_rgb(red, green, blue)
}

/// That of a slot's cues. Neighbours are far apart in hue, since builds fill the slots in turn.
pub fn slot_color(slot: SlotId) -> Color32 {
    const COLORS: [u32; SlotId::ALL.len()] = [
        0xb4bfd1, 0x6fb1ff, 0xff8a7a, 0x6fdc9c, 0xc99bff, 0xf5d565, 0x5ad8e6, 0xff94d0, 0xb5e05c,
        0x9a9cff, 0xffab66, 0xd9b99b,
    ];
    let [_, red, green, blue] = COLORS[slot.index()].to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

/// White that lets most of what is behind it through.
pub fn veil(opacity: f32) -> Color32 {
    Color32::WHITE.gamma_multiply(opacity)
}

/// Sets the theme up if need be, and says whether it is in force: fonts arrive a frame later.
pub fn ensure(context: &Context) -> bool {
    let family = FontFamily::Name(BOLD.into());
    if context.fonts(|fonts| fonts.definitions().families.contains_key(&family)) {
        return true;
    }
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.all_styles_mut(restyle);
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        options.quit_shortcuts.clear();
        options.input_options.surrender_focus_on = SurrenderFocusOn::Presses;
        options.input_options.max_click_dist = 4.0;
        options.input_options.max_double_click_delay = 0.4;
    });
    context.request_repaint();
    false
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    for (name, family, weight) in
        [("regular", FontFamily::Proportional, 450.0), (BOLD, FontFamily::Name(BOLD.into()), 620.0)]
    {
        let mut data = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
        data.tweak.coords = VariationCoords::new([(b"wght", weight)]);
        fonts.font_data.insert(name.to_owned(), Arc::new(data));
        fonts.families.entry(family).or_default().insert(0, name.to_owned());
    }
    fonts
}

fn restyle(style: &mut Style) {
    for text_style in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text_style, BODY);
    }
    style.animation_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(6.0, 2.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.menu_margin = Margin::same(5);

    let visuals = &mut style.visuals;
    visuals.window_fill = CARD;
    visuals.window_stroke = Stroke::new(1.0, HOVERED);
    visuals.menu_corner_radius = PANEL_RADIUS.into();
    visuals.popup_shadow =
        Shadow { offset: [0, 6], blur: 18, spread: 0, color: Color32::from_black_alpha(140) };
    visuals.extreme_bg_color = WELL;
    // The keys beside a disabled item of a menu are dimmed twice.
    (visuals.weak_text_color, visuals.disabled_alpha) = (Some(LABEL), 0.75);
    visuals.selection.bg_fill = ACCENT.gamma_multiply(0.22);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    // A blinking cursor would keep an idle editor repainting.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, CARD),
        (&mut widgets.inactive, RAISED),
        (&mut widgets.hovered, HOVERED),
        (&mut widgets.active, HOVERED),
        (&mut widgets.open, HOVERED),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.expansion) = (fill, fill, 0.0);
        (widget.fg_stroke, widget.bg_stroke) = (Stroke::new(1.0, TEXT), Stroke::NONE);
        widget.corner_radius = RADIUS.into();
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
}
