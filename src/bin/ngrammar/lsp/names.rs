//! What clients know the server and its commands by.

pub const NAME: &str = "ngrammar";

pub const REPLACE: &str = "ngrammar.replace";
pub const ADD_WORD: &str = "ngrammar.addWord";
pub const DISABLE_RULE: &str = "ngrammar.disableRule";
pub const COMMANDS: [&str; 3] = [REPLACE, ADD_WORD, DISABLE_RULE];
