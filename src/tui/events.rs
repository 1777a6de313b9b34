//! Keys and signals, on one channel.

use std::io;
use std::thread;

use crossbeam_channel::{Receiver, Sender};
use crossterm::event::{Event as TerminalEvent, KeyCode, KeyModifiers};

pub enum Event {
    Terminal(TerminalEvent),
    /// The process was stopped and now goes on.
    Continued,
    /// The process was asked to end, or its terminal is gone.
    Ended,
}

/// Its threads are never joined: once the terminal is gone, crossterm's `read` never returns.
pub fn listen() -> io::Result<Receiver<Event>> {
    let (sender, receiver) = crossbeam_channel::unbounded();
    #[cfg(unix)]
    forward_signals(sender.clone())?;
    thread::Builder::new()
        .name("keys".into())
        .spawn(move || forward_keys(&sender))?;
    Ok(receiver)
}

fn forward_keys(sender: &Sender<Event>) {
    while let Ok(mut event) = crossterm::event::read() {
        // A slow link delivers Escape and the next key together, which reads as Alt and that key.
        if let TerminalEvent::Key(key) = &mut event
            && key.modifiers.contains(KeyModifiers::ALT)
            && !key.modifiers.contains(KeyModifiers::CONTROL)
            && matches!(key.code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab)
        {
            key.modifiers.remove(KeyModifiers::ALT);
            let _ = sender.send(Event::Terminal(TerminalEvent::Key(KeyCode::Esc.into())));
        }
        if sender.send(Event::Terminal(event)).is_err() {
            return;
        }
    }
    let _ = sender.send(Event::Ended);
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    thread::Builder::new()
        .name("signals".into())
        .spawn(move || {
            for signal in &mut signals {
                let _ = sender.send(if signal == SIGCONT {
                    Event::Continued
                } else {
                    Event::Ended
                });
            }
        })?;
    Ok(())
}
