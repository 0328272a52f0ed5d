//! The effect's entry points.

use stickpoint_host::EffectPlugin;

nice_plug::nice_export_clap!(EffectPlugin);
nice_plug::nice_export_vst3!(EffectPlugin);
