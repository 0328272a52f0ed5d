//! The instrument's entry points.

use stickpoint_host::InstrumentPlugin;

nice_plug::nice_export_clap!(InstrumentPlugin);
nice_plug::nice_export_vst3!(InstrumentPlugin);
