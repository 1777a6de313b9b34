//! What can be settled only after the last row: the scale of scores, the waves, and the remarks.

use super::{Meaning, Oddities, Values};
use crate::data::Evidence;
use crate::input::columns::choice_of;
use crate::input::draft::Draft;
use crate::input::error::{ReadError, Result};
use crate::input::exports;
use crate::input::options::Na;
use crate::input::report::some_of;
use crate::input::values::{plain, shown};
use crate::input::waves::Origin;
use crate::text::{counted, quoted};

impl Meaning<'_> {
    /// Scales the scores, and says what was used and what was not.
    pub fn finish(mut self, draft: &mut Draft) -> Result<()> {
        let effort = self.counter.as_ref().and_then(|counter| counter.effort);
        let counter = self.counter.take();
        let is_counted = counter.map_or(Ok(false), |own| own.finish(&self.names, draft))?;
        let name = |column: usize| quoted(&self.names[column]);
        let mut used: Vec<usize> = self
            .taken
            .iter()
            .copied()
            .chain(self.waves.iter().chain(&self.replicates).copied())
            .chain(self.weight)
            .chain(effort.filter(|_| is_counted))
            .collect();
        draft.has_values = self.values != Values::None;
        match self.values {
            Values::None if is_counted => {}
            Values::None => self.describe_weights(draft),
            Values::Trials { n, .. } if !self.replicates.is_empty() => used.extend(n),
            Values::Trials { n: Some(n), x } => {
                used.extend([n, x]);
                draft.remarks.note(format!(
                    "Times measured (n) come from {}, and times seen (x) from {}.",
                    name(n),
                    name(x)
                ));
            }
            Values::Trials { n: None, x } => {
                used.push(x);
                draft.remarks.note(format!(
                    "Times seen (x) come from {}, each out of n = {}.",
                    name(x),
                    self.implied_n()
                ));
            }
            Values::Score(q) => {
                used.push(q);
                draft.remarks.note(format!(
                    "The probability q of each pair comes from {}.",
                    name(q)
                ));
                self.scale_scores(q, draft)?;
            }
        }
        if self.has_discovery_rate {
            draft.remarks.doubt("A q beside a p is probably a false discovery rate, so each row was read as an edge, as with --pairs-only. Remove the rows that are not significant. If q is the probability of an edge, use --q-column q.");
        }
        if let Some(least) = self.options.threshold {
            draft.remarks.note(format!(
                "A value of {} or more is a sighting, and a lower one is none.",
                shown(least)
            ));
        }
        self.describe_na(draft);
        self.settle_waves(draft);
        let unused: Vec<_> = (self.names.iter().enumerate())
            .filter_map(|(column, name)| {
                (!used.contains(&column) && !name.is_empty()).then_some(name)
            })
            .collect();
        let message = format!("Not used: {}.", some_of(&unused));
        match unused.len() {
            0 => {}
            _ if draft.has_values || is_counted || self.options.pairs_only => draft.remarks.note(message),
            _ => draft.remarks.warn(format!("{message} If one holds counts, the times seen out of a fixed number of trials, probabilities, waves or observers, name it with --count-column, --x-column, --q-column, --wave-column or --observer-column.")),
        }
        Ok(())
    }

    fn scale_scores(&self, column: usize, draft: &mut Draft) -> Result<()> {
        let scores = || {
            draft.rows.iter().filter_map(|row| match row.evidence {
                Evidence::Probability(q) => Some((q, row.line as usize)),
                Evidence::Trials { .. } => None,
            })
        };
        let is_string = plain(&self.names[column]) == "combinedscore"
            || exports::recognise(&self.names).is_some_and(|found| found.0.is_per_mille);
        let is_per_mille =
            is_string && scores().all(|(q, _)| q.fract() == 0.0) && scores().any(|(q, _)| q > 1.0);
        let top = self
            .options
            .score_max
            .unwrap_or(if is_per_mille { 1000.0 } else { 1.0 });
        if let Some((q, line)) = scores().find(|(q, _)| !(0.0..=top).contains(q)) {
            return Err(ReadError::at(
                line,
                format!(
                    "{} = {} is outside 0 to {top}, so it is not a probability; correct it, give the top of the scale with --score-max, or use --pairs-only",
                    quoted(&self.names[column]),
                    shown(q)
                ),
            ));
        }
        for row in &mut draft.rows {
            if let Evidence::Probability(q) = &mut row.evidence {
                *q = q.abs() / top;
            }
        }
        match self.options.score_max {
            Some(_) => draft.remarks.note(format!("Scores were divided by {top} to give q.")),
            None if is_per_mille => draft.remarks.warn("Scores were divided by 1000 to give q, as in STRING's downloads. --score-max sets the scale."),
            None => {}
        }
        Ok(())
    }

    fn describe_weights(&self, draft: &mut Draft) {
        let (
            Some(column),
            Oddities {
                weighted,
                zero,
                negative,
                fractional,
                ..
            },
        ) = (self.weight, &self.oddities)
        else {
            return;
        };
        let name = quoted(&self.names[column]);
        if *weighted > 0 && !self.options.pairs_only {
            let choice = choice_of(&self.names, column);
            let could_be = match fractional + negative {
                0 => format!(
                    "They could be counts, such as visits or messages: --count-column {choice} then tells how much is missing. \
                     Only if each is the times seen out of a fixed number N of trials, use --x-column {choice} --n-default N."
                ),
                _ => format!("If they are probabilities, use --q-column {choice}."),
            };
            draft.remarks.warn(format!(
                "The weights were not used: each pair that has one is a single observed edge. {could_be} \
                 --threshold keeps the strong ones, and --na-codes names any that mean NA."
            ));
        }
        if *negative > 0 {
            draft.remarks.warn(format!(
                "A negative {name} still counts as an edge ({}).",
                counted(*negative, "row")
            ));
        }
        if *zero > 0 && self.zero_is_absent && self.options.threshold.is_none() {
            draft.remarks.warn(format!(
                "A {name} of 0 means measured and absent ({}). --pairs-only makes them edges.",
                counted(*zero, "row")
            ));
        }
    }

    fn describe_na(&self, draft: &mut Draft) {
        let values = counted(self.oddities.na, "missing value");
        match self.options.na {
            _ if self.oddities.na == 0 => {}
            None => draft.remarks.warn(format!(
                "NA means not measured ({values}). If it means no edge, use --na absent."
            )),
            Some(Na::Unmeasured) => draft
                .remarks
                .note(format!("NA means not measured ({values}).")),
            Some(Na::Absent) => draft
                .remarks
                .note(format!("NA means measured and absent ({values}).")),
        }
    }

    /// A file that writes down its misses has a row for each measurement. One that lists only
    /// sightings looked at every pair in every wave.
    fn settle_waves(&self, draft: &mut Draft) {
        let columns: Vec<_> = (self.waves.iter().chain(&self.replicates))
            .map(|&column| &self.names[column])
            .collect();
        if columns.is_empty() {
            return;
        }
        // A table of replicates has a 0 wherever one of them missed what another saw.
        let lists_misses = match self.values {
            Values::Trials { n: Some(_), .. } => true,
            _ if self.waves.is_empty() => self.options.n_default == Some(0),
            _ => self.oddities.unseen > 0,
        };
        draft.waves.set_looks(u32::from(!lists_misses));
        let chosen = &self.options.columns;
        draft.waves.origin = Some(Origin {
            columns: some_of(&columns),
            is_chosen: self.waves.is_empty() || chosen.wave.is_some() || chosen.observer.is_some(),
        });
    }
}
