//! What can be settled only after the last row: the scale of scores, the waves, and the remarks.

use super::{Meaning, Values};
use crate::data::Evidence;
use crate::input::columns::choice_of;
use crate::input::draft::Draft;
use crate::input::error::{ReadError, Result};
use crate::input::exports;
use crate::input::options::Na;
use crate::input::question::{Answer, Choice};
use crate::input::report::some_of;
use crate::input::role::Role;
use crate::input::values::{plain, shown};
use crate::input::vocabulary::{Zero, is_effort, zero_means};
use crate::input::waves::Origin;
use crate::text::{counted, quoted};

impl Meaning<'_> {
    /// Scales the scores, and says what was used and what was not.
    pub fn finish(mut self, draft: &mut Draft) -> Result<()> {
        let effort = self.counter.as_ref().and_then(|counter| counter.effort);
        let counter = self.counter.take();
        let is_counted = counter.map_or(Ok(false), |own| own.finish(&self.names, draft))?;
        draft.has_values = self.values != Values::None;
        let (n, x, q) = match self.values {
            Values::None => (None, None, None),
            Values::Trials { n, x } => (n, Some(x).filter(|_| self.replicates.is_empty()), None),
            Values::Score(q) => (None, None, Some(q)),
        };
        let implied = n.map_or(format!(", each out of n = {}", self.implied_n()), |_| {
            String::new()
        });
        for (column, role, tail) in [
            (n, "Times measured (n) come", ""),
            (x, "Times seen (x) come", &implied),
            (q, "The probability q of each pair comes", ""),
        ] {
            let note = |at: usize| format!("{role} from {}{tail}.", quoted(&self.names[at]));
            column.inspect(|&at| draft.remarks.note(note(at)));
        }
        q.map_or(Ok(()), |q| self.scale_scores(q, draft))?;
        if !draft.has_values && !is_counted {
            self.describe_weights(draft);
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
        let relations = Vec::from_iter(&self.oddities.relations);
        if relations.len() > 1 && self.waves.is_empty() {
            let (all, some) = (relations.len(), some_of(&relations));
            draft.remarks.warn(format!("The file has {all} relations, which were pooled: {some}. If they are repeated measurements, use --wave-column relation."));
        }
        self.describe_na(draft);
        self.settle_waves(draft);
        let effort = effort.filter(|_| is_counted);
        self.taken
            .extend([n, x, q, self.weight, effort].into_iter().flatten());
        self.describe_unused(draft);
        Ok(())
    }

    fn role_for(&self, role: Role, column: usize) -> Choice {
        Choice::Column(role, choice_of(&self.names, column))
    }

    fn describe_unused(&self, draft: &mut Draft) {
        const MOST_OFFERS: usize = 3;
        let (unused, counting, mut offers) = (self.free_columns(), &draft.counting, Vec::new());
        let counts = self.weight.map(|at| self.role_for(Role::Count, at));
        let lacks_effort =
            (counting.as_ref()).map_or(counts.is_some(), |own| own.effort_column.is_none());
        for &at in &unused {
            let (name, is_number) = (&self.names[at], self.numbered.contains(&at));
            let is_amount = is_number && matches!(zero_means(name), Zero::NoTie | Zero::Unknown);
            let roles: &[_] = match () {
                _ if is_number && lacks_effort && is_effort(name) => {
                    &[(Role::Effort, "the time watched")]
                }
                _ if counting.is_some() || offers.len() > MOST_OFFERS => &[],
                _ if is_amount && counts.is_none() => {
                    &[(Role::Count, "counts"), (Role::Q, "probabilities")]
                }
                _ => &[(Role::Wave, "waves or observers")],
            };
            for &(role, what) in roles {
                let beside = counts.clone().filter(|_| role == Role::Effort);
                let choices = Vec::from_iter(beside.into_iter().chain([self.role_for(role, at)]));
                offers.push(Answer::new(
                    format!("if {} holds {what}", quoted(name)),
                    choices,
                ));
            }
        }
        let names = Vec::from_iter(unused.iter().map(|&at| &self.names[at]));
        let message = format!("Not used: {}.", some_of(&names));
        if !offers.is_empty() && !draft.has_values && !self.options.pairs_only {
            draft.remarks.offer(message, offers);
        } else if !unused.is_empty() {
            draft.remarks.note(message);
        }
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
        let (Some(column), odd) = (self.weight, &self.oddities) else {
            return;
        };
        let name = quoted(&self.names[column]);
        if odd.weighted > 0 && !self.options.pairs_only {
            let own = |role| self.role_for(role, column);
            let answers = match odd.fractional + odd.negative {
                0 => vec![
                    Answer::new(
                        "if they are counts, such as visits or messages",
                        [own(Role::Count)],
                    ),
                    Answer::new(
                        "if each is the times seen in a fixed number N of trials",
                        [own(Role::X), Choice::Trials],
                    ),
                ],
                _ => vec![Answer::new("if they are probabilities", [own(Role::Q)])],
            };
            let warning = format!(
                "The weights were not used: each pair that has one is a single observed edge. {} --threshold T keeps \
                 those of T or more, and --na-codes names any that mean NA.",
                own(Role::X)
            );
            draft.remarks.offer(warning, answers);
        }
        if odd.negative > 0 {
            let rows = counted(odd.negative, "row");
            draft.remarks.warn(format!(
                "A negative {name} still counts as an edge ({rows})."
            ));
        }
        if odd.unseen > 0 && self.options.threshold.is_none() {
            let rows = counted(odd.unseen, "row");
            draft.remarks.warn(format!(
                "A {name} of 0 means measured and absent ({rows}). --pairs-only makes them edges."
            ));
        }
    }

    fn describe_na(&self, draft: &mut Draft) {
        let values = counted(self.oddities.na, "missing value");
        let meaning = match self.options.na {
            Some(Na::Absent) => format!("NA means measured and absent ({values})."),
            _ => format!("NA means not measured ({values})."),
        };
        match self.options.na {
            _ if self.oddities.na == 0 => {}
            None => draft
                .remarks
                .warn(meaning + " If it means no edge, use --na absent."),
            Some(_) => draft.remarks.note(meaning),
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
        let guess =
            (self.waves.first()).filter(|_| chosen.wave.is_none() && chosen.observer.is_none());
        draft.waves.origin = Some(Origin {
            columns: some_of(&columns),
            guess: guess.map(|&column| choice_of(&self.names, column)),
        });
    }
}
