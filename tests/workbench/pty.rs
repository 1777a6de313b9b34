//! A program in a terminal of our own: keys in, a parsed screen out.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{BINARY, DEADLINE, Sandbox, wait_until};

pub const ESCAPE: &str = "\x1b[27u";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";

/// Our end of the terminal. Dropping it hangs up.
struct Line {
    master: Box<dyn MasterPty>,
    reader: Box<dyn Read>,
    writer: Box<dyn Write>,
}

pub struct Pty {
    child: Box<dyn Child>,
    line: Option<Line>,
    parser: vt100::Parser,
    /// Every byte that the program has sent.
    pub received: Vec<u8>,
}

impl Pty {
    /// The workbench, once it shows results.
    pub fn workbench(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut pty = Self::shell(sandbox, &format!("exec \"$NETMEND\" {arguments}"));
        pty.see("? help");
        pty
    }

    /// A shell command at 120×40, with the binary in `$NETMEND`.
    pub fn shell(sandbox: &Sandbox, script: &str) -> Self {
        let pair = native_pty_system().openpty(size(120, 40)).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script]);
        command.cwd(sandbox.root());
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap());
        for (name, value) in [
            ("NETMEND", BINARY),
            ("TERM", "xterm-256color"),
            ("LANG", "C.UTF-8"),
        ] {
            command.env(name, value);
        }
        for (name, value) in sandbox.environment() {
            command.env(name, value);
        }
        let line = Line {
            reader: pair.master.try_clone_reader().unwrap(),
            writer: pair.master.take_writer().unwrap(),
            master: pair.master,
        };
        Self {
            child: pair.slave.spawn_command(command).unwrap(),
            line: Some(line),
            parser: vt100::Parser::new(cells(40), cells(120), 0),
            received: Vec::new(),
        }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.line
            .as_mut()
            .unwrap()
            .writer
            .write_all(keys.as_bytes())
            .unwrap();
        self
    }

    pub fn see(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contains(text).then_some(()));
        self
    }

    /// Waits for `find` to find something on the screen.
    pub fn until<T>(&mut self, what: &str, find: impl Fn(&str) -> Option<T>) -> T {
        let started = std::time::Instant::now();
        loop {
            if let Some(found) = find(&self.text()) {
                return found;
            }
            let is_open = self.read();
            assert!(
                is_open && started.elapsed() < DEADLINE,
                "never saw {what}:\n{}",
                self.text()
            );
        }
    }

    /// Takes in what arrives within a moment. False once the program has closed the terminal.
    fn read(&mut self) -> bool {
        let Some(line) = &mut self.line else {
            return false;
        };
        let fd = line.master.as_raw_fd().unwrap();
        let mut watched = libc::pollfd {
            fd,
            events: libc::POLLIN,
            revents: 0,
        };
        // A reading thread would hold the terminal open, and so prevent a hang-up.
        // SAFETY: `watched` is one valid entry, and outlives the call.
        if unsafe { libc::poll(&raw mut watched, 1, 20) } <= 0 {
            return true;
        }
        let mut bytes = vec![0; 1 << 16];
        let count = line.reader.read(&mut bytes).unwrap_or(0);
        self.parser.process(&bytes[..count]);
        self.received.extend(&bytes[..count]);
        count > 0
    }

    pub fn text(&self) -> String {
        self.screen().contents()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn has_sent(&self, text: &str) -> bool {
        String::from_utf8_lossy(&self.received).contains(text)
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.parser
            .screen_mut()
            .set_size(cells(rows), cells(columns));
        self.line
            .as_ref()
            .unwrap()
            .master
            .resize(size(columns, rows))
            .unwrap();
        self
    }

    /// Enlarges the terminal, and reads only the start of the next frame. The rest is more than the
    /// terminal's buffer takes, so the program's writes block.
    pub fn stall(&mut self) -> &mut Self {
        self.received.clear();
        self.resize(900, 400);
        wait_until("a repaint", || self.read() && self.has_sent("\x1b[2J"));
        self
    }

    pub fn hang_up(&mut self) -> &mut Self {
        self.line = None;
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -s {name} {}", self.child.process_id().unwrap());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        self
    }

    /// Waits for the end without reading, as over a link that has stalled.
    pub fn exit_code_unread(&mut self) -> u32 {
        wait_until("the program to end", || {
            self.child.try_wait().unwrap().is_some()
        });
        self.child.wait().unwrap().exit_code()
    }

    pub fn exit_code(&mut self) -> u32 {
        wait_until("the program to end", || {
            !self.read() && self.child.try_wait().unwrap().is_some()
        });
        self.child.wait().unwrap().exit_code()
    }

    /// Whether the terminal is as a shell expects it.
    pub fn is_restored(&self) -> bool {
        let screen = self.screen();
        let modes = self
            .line
            .as_ref()
            .unwrap()
            .master
            .get_termios()
            .unwrap()
            .local_flags;
        !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste())
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            && modes.bits() & libc::ICANON != 0
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            self.signal("KILL");
            let _ = self.child.wait();
        }
    }
}

fn cells(count: u16) -> NonZeroU16 {
    count.try_into().unwrap()
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}
