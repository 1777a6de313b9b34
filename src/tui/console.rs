//! The terminal, its look and its events, held together.

use std::io;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;

use super::events::{self, Event};
use super::look::Look;
use super::terminal::Terminal;
use super::widgets::Painter;

/// New figures wait for the line to carry the last frame at this rate. Keys never wait.
const BYTES_PER_SECOND: f64 = 12_000.0;
const SHORTEST_GAP: Duration = Duration::from_millis(250);
const LONGEST_GAP: Duration = Duration::from_secs(4);

pub struct Console {
    pub terminal: Terminal,
    pub look: Look,
    pub events: Receiver<Event>,
    /// When new figures may be drawn next.
    pub rested: Instant,
}

impl Console {
    pub fn open(look: Look, mouse: bool) -> io::Result<Self> {
        let events = events::listen()?;
        Ok(Self {
            terminal: Terminal::open(mouse)?,
            look,
            events,
            rested: Instant::now(),
        })
    }

    /// False once the terminal has hung up.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Painter)) -> io::Result<bool> {
        let look = &self.look;
        let drawn = self
            .terminal
            .draw(look, |buffer| paint(&mut Painter { buffer, look }));
        if !Terminal::is_present() {
            return Ok(false);
        }
        let gap = Duration::from_secs_f64(drawn? as f64 / BYTES_PER_SECOND);
        self.rested = Instant::now() + gap.clamp(SHORTEST_GAP, LONGEST_GAP);
        Ok(true)
    }
}
