//! Takes the terminal over, and gives it back whatever happens.

use std::io::{self, IsTerminal};

use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::style::{Print, ResetColor};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

use super::look::Look;
use super::output::{self, Output};

/// Clicks and the wheel only. crossterm's own command also reports every move of the pointer.
const REPORT_CLICKS: &str = "\x1b[?1000h\x1b[?1006h";

static TAKEN_OVER: AtomicBool = AtomicBool::new(false);

pub struct Terminal {
    inner: ratatui::Terminal<CrosstermBackend<Output>>,
    mouse: bool,
    shown: Buffer,
}

impl Terminal {
    /// False without a terminal, and again once it has hung up.
    pub fn is_present() -> bool {
        io::stdout().is_terminal() && !output::has_failed()
    }

    pub fn open(mouse: bool) -> io::Result<Self> {
        // NO_COLOR is ours to honour. crossterm's way also cancels bold and reverse.
        crossterm::style::force_color_output(true);
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |info| {
            give_back();
            report_panic(info);
        }));

        let mut terminal = Self {
            inner: ratatui::Terminal::new(CrosstermBackend::new(Output::default()))?,
            mouse,
            shown: Buffer::default(),
        };
        terminal.take_over()?;
        Ok(terminal)
    }

    /// Sets the terminal up, at the start or after a stop, and has the next frame drawn in full.
    pub fn take_over(&mut self) -> io::Result<()> {
        TAKEN_OVER.store(true, Ordering::SeqCst);
        // After a stop from outside, crossterm believes that raw mode is still on.
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        let mut out = Output::default();
        execute!(
            out,
            EnterAlternateScreen,
            EnableBracketedPaste,
            cursor::Hide
        )?;
        if self.mouse {
            execute!(out, Print(REPORT_CLICKS))?;
        }
        self.repaint()
    }

    /// Has the next frame drawn in full.
    pub fn repaint(&mut self) -> io::Result<()> {
        self.shown = Buffer::default();
        // `clear` would ask for the cursor's position and wait for the reply.
        let size = self.inner.size()?;
        self.inner.resize(size.into())
    }

    /// Returns the bytes sent: none if the frame equals the last. Fails once a panic has given the
    /// terminal back.
    pub fn draw(&mut self, look: &Look, paint: impl FnOnce(&mut Buffer)) -> io::Result<usize> {
        if !TAKEN_OVER.load(Ordering::SeqCst) {
            return Err(io::Error::other("a background thread failed"));
        }
        self.inner.autoresize()?;
        let buffer = self.inner.current_buffer_mut();
        look.paint(buffer, paint);
        if *buffer == self.shown {
            buffer.reset();
            return Ok(0);
        }
        self.shown.clone_from(buffer);
        let before = output::queued();
        self.inner.apply_buffer()?;
        Ok(output::queued() - before)
    }

    pub fn copy(&self, text: &str) -> io::Result<()> {
        let mut out = Output::default();
        execute!(out, CopyToClipboard::to_clipboard_from(text))
    }

    /// Stops the process, as Ctrl-Z does outside raw mode, and returns when it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        give_back();
        // The whole group stops, or the shell would go on waiting for a wrapper script.
        // SAFETY: `kill` takes two integers and touches no memory.
        #[cfg(unix)]
        unsafe {
            libc::kill(0, libc::SIGTSTP);
        }
        self.take_over()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // Or ratatui's own drop would, after the queue has been drained.
        let _ = self.inner.show_cursor();
        give_back();
    }
}

/// Ignores errors, since the terminal may be gone.
fn give_back() {
    if TAKEN_OVER.swap(false, Ordering::SeqCst) {
        let _ = terminal::disable_raw_mode();
        let mut out = Output::default();
        let _ = execute!(
            out,
            DisableMouseCapture,
            DisableBracketedPaste,
            ResetColor,
            LeaveAlternateScreen,
            cursor::Show
        );
        output::drain();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;
    use std::mem::ManuallyDrop;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;
    use crate::tui::look::{Depth, Glyphs, Theme};

    const IN_TERMINAL: &str = "NETMEND_TEST_IN_TERMINAL";

    /// Runs itself again, in a terminal that it can inspect.
    #[test]
    fn a_panic_on_any_thread_gives_the_terminal_back() {
        if std::env::var_os(IN_TERMINAL).is_some() {
            let look = Look::new(
                Theme::all_from("dark", None).unwrap(),
                Depth::None,
                Glyphs::Ascii,
            );
            let mut terminal = ManuallyDrop::new(Terminal::open(true).unwrap());
            terminal.draw(&look, |_| {}).unwrap();
            std::thread::spawn(|| panic!("on purpose"))
                .join()
                .unwrap_err();
            terminal.draw(&look, |_| {}).unwrap_err();
            return;
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args([
            "a_panic_on_any_thread_gives_the_terminal_back",
            "--nocapture",
        ]);
        command.env(IN_TERMINAL, "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut output = Vec::new();
        let _ = pty
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut output);
        assert!(child.wait().unwrap().success());

        let mut parser = vt100::Parser::default();
        parser.process(&output);
        let screen = parser.screen();
        assert!(screen.contents().contains("on purpose"));
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_ne!(
            pty.master.get_termios().unwrap().local_flags.bits() & libc::ICANON,
            0
        );
    }
}
