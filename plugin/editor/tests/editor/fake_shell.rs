//! A host that takes every value at once, and remembers what it was told.

use std::cell::RefCell;

use stickpoint_editor::Shell;
use stickpoint_sound::{Param, Settings};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(Param),
    Set(Param, f64),
    End(Param),
}

#[derive(Default)]
pub struct FakeShell {
    pub settings: RefCell<Settings>,
    pub calls: RefCell<Vec<Call>>,
    pub memo: RefCell<Option<String>>,
    pub clipboard: RefCell<String>,
}

impl Shell for FakeShell {
    fn settings(&self) -> Settings {
        self.settings.borrow().clone()
    }

    fn begin(&self, param: Param) {
        self.calls.borrow_mut().push(Call::Begin(param));
    }

    fn set(&self, param: Param, value: f64) {
        self.settings.borrow_mut().set(param, value);
        self.calls.borrow_mut().push(Call::Set(param, value));
    }

    fn end(&self, param: Param) {
        self.calls.borrow_mut().push(Call::End(param));
    }

    fn memo(&self) -> Option<String> {
        self.memo.borrow().clone()
    }

    fn set_memo(&self, text: String) {
        self.memo.replace(Some(text));
    }

    fn copy(&self, text: String) -> Result<(), String> {
        self.clipboard.replace(text);
        Ok(())
    }

    fn paste(&self) -> Result<String, String> {
        Ok(self.clipboard.borrow().clone())
    }
}
