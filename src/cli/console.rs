//! Printing that never panics, whatever has become of the terminal or the pipe.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use super::Failure;
use crate::export::{Out, in_memory};
use crate::text::visible;

/// Writes a result to standard output, as it is. A reader that has left, as `head` does, is no
/// fault, and the command goes on to write its files.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Failed(format!(
            "standard output cannot be written: {error}"
        ))),
        _ => Ok(()),
    }
}

/// CSV as it is, but with control characters made visible on a terminal.
pub fn print_table(write: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<(), Failure> {
    let csv = in_memory(write);
    if !io::stdout().is_terminal() {
        return print(csv);
    }
    let csv = String::from_utf8_lossy(&csv);
    print(String::from_iter(
        csv.lines().map(|line| visible(line) + "\n"),
    ))
}

/// Writes one line to standard error, with control characters made visible.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", visible(&line.to_string()));
}

pub fn warn(line: impl Display) {
    say(format_args!("warning: {line}"));
}

/// Says why a command stopped, and gives the exit status for it.
pub fn report(failure: Failure) -> u8 {
    let (message, status) = match failure {
        Failure::Failed(message) => (message, 1),
        Failure::Usage(message) => (message, 2),
    };
    say(format!("error: {message}"));
    status
}
