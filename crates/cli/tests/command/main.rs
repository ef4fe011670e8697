//! The command as its users meet it: arguments and files in, text and an exit code out.

mod ambiguities;
mod answers;
mod cuts;
mod explanations;
mod forms;
mod headings;
mod limits;
mod listed;
mod pictures;
mod planning;
mod points;
mod programs;
mod saved_forms;
mod slips;
mod stored;
mod support;
mod trace;
mod warm;
mod workbooks;
