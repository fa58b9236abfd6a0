//! Plays the commands that start a board.

pub(crate) struct Step {
    command: &'static [u8],
    /// The end of the answer, which cuts the wait short.
    answer_end: &'static [u8],
    wait_s: f64,
}

impl Step {
    pub const fn send(command: &'static [u8], wait_s: f64) -> Self {
        Self::ask(command, b"", wait_s)
    }

    pub const fn ask(command: &'static [u8], answer_end: &'static [u8], wait_s: f64) -> Self {
        Self { command, answer_end, wait_s }
    }
}

#[derive(Default)]
pub(crate) struct Handshake {
    steps: &'static [Step],
    answer_end: &'static [u8],
    matched: usize,
    due_s: f64,
}

impl Handshake {
    pub fn new(steps: &'static [Step], now_s: f64) -> Self {
        Self { steps, due_s: now_s, ..Self::default() }
    }

    pub fn hear(&mut self, bytes: &[u8], now_s: f64) {
        for byte in bytes {
            let Some(expected) = self.answer_end.get(self.matched) else { return };
            self.matched = if byte == expected { self.matched + 1 } else { 0 };
            if self.matched == self.answer_end.len() {
                self.due_s = now_s;
            }
        }
    }

    /// The command that is due, if any.
    pub fn poll(&mut self, now_s: f64) -> Option<&'static [u8]> {
        if now_s < self.due_s {
            return None;
        }
        let step = self.steps.split_off_first()?;
        (self.answer_end, self.matched, self.due_s) = (step.answer_end, 0, now_s + step.wait_s);
        Some(step.command).filter(|command| !command.is_empty())
    }

    pub fn has_steps_left(&self) -> bool {
        !self.steps.is_empty()
    }

    /// Whether the board has been told everything, and has had its time to start.
    pub fn is_over(&self, now_s: f64) -> bool {
        self.steps.is_empty() && now_s >= self.due_s
    }
}
