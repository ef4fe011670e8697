//! The command as its users meet it: arguments and files in, text and an exit code out.

mod ambiguities;
mod answers;
mod explanations;
mod forms;
mod limits;
mod listed;
mod pictures;
mod programs;
mod saved_forms;
mod stored;
mod support;
mod trace;
mod warm;
