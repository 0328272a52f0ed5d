//! The plugins, as the framework sees them.
