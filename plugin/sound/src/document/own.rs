//! The values that a slot plays with in place of the shared ones.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{Param, Role, Settings};

/// Holds only parameters that are [`Role::Ownable`], each within its range. Only making and changing
/// it allocate, and an empty one holds no allocation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnValues(Option<Arc<[(Param, f64)]>>);

impl OwnValues {
    pub fn get(&self, param: Param) -> Option<f64> {
        self.iter().find_map(|(own, value)| (own == param).then_some(value))
    }

    /// Sets the nearest value that `param` can take, or with `None` shares it again. A parameter that
    /// no slot may own stays shared.
    pub fn set(&mut self, param: Param, value: Option<f64>) {
        let others = self.iter().filter(|&(own, _)| own != param);
        *self = others.chain(value.map(|value| (param, value))).collect();
    }

    /// In the order of the parameters' table.
    pub fn iter(&self) -> impl Iterator<Item = (Param, f64)> + Clone {
        self.0.as_deref().unwrap_or_default().iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn apply_to(&self, settings: &mut Settings) {
        self.iter().for_each(|(param, value)| settings.set(param, value));
    }
}

/// As if each value were [set](OwnValues::set) in turn.
impl FromIterator<(Param, f64)> for OwnValues {
    fn from_iter<I: IntoIterator<Item = (Param, f64)>>(values: I) -> Self {
        let values: BTreeMap<Param, f64> = (values.into_iter())
            .filter(|(param, _)| param.is(Role::Ownable))
            .map(|(param, value)| (param, param.spec().clamp(value)))
            .collect();
        Self((!values.is_empty()).then(|| values.into_iter().collect()))
    }
}
