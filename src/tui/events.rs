//! Keys and signals, on one channel.

use std::io;
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers};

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
    let _ = read_keys(|event| sender.send(Event::Terminal(event)).is_ok());
    let _ = sender.send(Event::Ended);
}

/// Until `pass_on` refuses an event.
fn read_keys(mut pass_on: impl FnMut(TerminalEvent) -> bool) -> io::Result<()> {
    loop {
        let mut events = vec![crossterm::event::read()?];
        // Some terminals send Alt with an arrow as Escape and the arrow's own code, of which
        // crossterm makes Escape, `[` and a letter.
        while matches!(
            codes(&events)[..],
            [KeyCode::Esc] | [KeyCode::Esc, KeyCode::Char('[')]
        ) && crossterm::event::poll(Duration::ZERO)?
        {
            events.push(crossterm::event::read()?);
        }
        if let [
            KeyCode::Esc,
            KeyCode::Char('['),
            KeyCode::Char(letter @ 'A'..='D'),
        ] = codes(&events)[..]
        {
            let arrows = [KeyCode::Up, KeyCode::Down, KeyCode::Right, KeyCode::Left];
            let arrow = arrows[letter as usize - 'A' as usize];
            events = vec![TerminalEvent::Key(KeyEvent::new(arrow, KeyModifiers::ALT))];
        }
        if !events.into_iter().all(&mut pass_on) {
            return Ok(());
        }
    }
}

fn codes(events: &[TerminalEvent]) -> Vec<KeyCode> {
    let code = |event: &TerminalEvent| event.as_key_event().map_or(KeyCode::Null, |key| key.code);
    events.iter().map(code).collect()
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
