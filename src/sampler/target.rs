//! The posterior that a chain samples.

use std::sync::{Arc, OnceLock};

use crate::counts::CountLaw;
use crate::data::{Marks, Measurements, Pair, Tests, Verdicts, tests_in, verdicts_in};
use crate::model::{
    Dyads, ErrorModel, Exposure, HeldRates, ModelSettings, PerRate, RatesFrom, Tally,
};

/// So many unmeasured pairs for each observed edge are as good as none.
const FEW: f64 = 0.02;

/// The settings and verdicts must suit the data.
#[derive(Clone, Debug)]
pub struct Target {
    pub data: Arc<Measurements>,
    pub model: ModelSettings,
    pub verdicts: Verdicts,
    pub tests: Tests,
    /// Worked out on first use, after which the data and the model must not change.
    tally: OnceLock<Tally>,
    held: OnceLock<Option<Arc<HeldRates>>>,
}

impl Target {
    pub fn new(
        data: &Arc<Measurements>,
        model: ModelSettings,
        verdicts: Verdicts,
        tests: Tests,
    ) -> Self {
        Self {
            data: Arc::clone(data),
            model,
            verdicts,
            tests,

            tally: OnceLock::new(),
            held: OnceLock::new(),
        }
    }

    pub fn tally(&self) -> &Tally {
        self.tally.get_or_init(|| Tally::of(&self.data))
    }

    /// Absent where the chains sample the rates, or there are none.
    pub fn held_rates(&self) -> Option<&Arc<HeldRates>> {
        let work_out = || Arc::new(HeldRates::new(&self.model, self.tally()));
        self.held
            .get_or_init(|| self.model.holds_rates(self.tally()).then(work_out))
            .as_ref()
    }

    /// This and the next are absent where the chains say how many edges are wrong.
    pub fn exposure(&self) -> Option<&Exposure> {
        (self.tally().exposure.as_deref()).filter(|_| self.model.holds_rates(self.tally()))
    }

    pub fn dyads(&self) -> Option<&Dyads> {
        (self.tally().dyads.as_ref()).filter(|_| self.model.holds_rates(self.tally()))
    }

    /// Absent where the chains sample the tests' rates.
    pub fn held_test_rates(&self) -> Option<PerRate<f64>> {
        let [p, q] = self
            .model
            .test_priors()
            .map(|[wrong, right]| wrong / (wrong + right));
        (!self.is_paper()).then_some(PerRate { p, q })
    }

    /// Whether the chains' own states are the answer, as in Peixoto (2018).
    pub fn is_paper(&self) -> bool {
        self.model.rates_from == RatesFrom::Structure
    }

    /// Whether the chains only find the groups of the observed network. Where nearly every pair was measured
    /// once, the structure cannot tell how many edges are wrong, and edges that it made up would blur the groups.
    pub fn keeps_observed(&self) -> bool {
        let tally = self.tally();
        self.model.holds_rates(tally)
            && !tally.is_mostly_repeated()
            && self.unmeasured() <= FEW * tally.observed()
    }

    /// Whether the numbers of missing and false edges owe nothing to the chains.
    pub fn counts_edges_directly(&self) -> bool {
        let (tally, (evidence, pairs)) = (self.tally(), self.data.unlisted_census()[0]);
        let not_asked =
            f64::from(self.exposure().is_some() && evidence.trials() == 0) * pairs as f64;
        self.model.holds_rates(tally)
            && (self.dyads().is_some() || !tally.is_mostly_repeated())
            && self.unmeasured() - not_asked <= FEW * tally.observed()
    }

    fn unmeasured(&self) -> f64 {
        self.data.possible_pairs() as f64
            - self
                .tally()
                .classes
                .iter()
                .map(|class| class.pairs)
                .sum::<f64>()
    }

    /// Whether repeats or scores reveal the errors. Those are then independent noise, as the block model takes
    /// them to be.
    pub fn reveals_errors(&self) -> bool {
        self.tally().is_mostly_repeated() || self.data.unlisted.is_probability()
    }

    /// Whether chains that come from `before` may be stuck where this posterior would not leave them.
    pub fn needs_fresh_chains(&self, before: &Self) -> bool {
        let groups = |own: &Self| {
            own.keeps_observed()
                .then_some((own.model.prior, own.model.directed_degrees))
        };
        !self.model.samples_like(&before.model)
            && (groups(self).is_none() || groups(self) != groups(before))
    }

    /// Whether the chains have to travel along the slow ridge on which p and the edges grow together.
    pub fn samples_rates(&self) -> bool {
        self.model
            .errors
            .definition()
            .unset_hyperparameters
            .is_some()
            && !self.model.holds_rates(self.tally())
    }

    /// Absent unless the error model is that of counts.
    pub fn count_law(&self) -> Option<&CountLaw> {
        let is_used = self.model.errors == ErrorModel::Counts;
        Some(is_used.then(|| self.data.count_law())??)
    }

    /// For two targets on the same data.
    pub fn is_same_posterior(&self, other: &Self) -> bool {
        self.model.samples_like(&other.model)
            && self.verdicts == other.verdicts
            && self.tests == other.tests
    }

    /// Whether it has these settings, and the verdicts and tests of these marks.
    pub fn follows(&self, model: &ModelSettings, marks: &Marks) -> bool {
        self.model.samples_like(model)
            && self.verdicts == verdicts_in(marks)
            && self.tests == tests_in(marks)
    }

    /// The pairs with a verdict or a test. One with both comes twice.
    pub fn judged(&self) -> impl Iterator<Item = Pair> + '_ {
        self.verdicts.keys().chain(self.tests.keys()).copied()
    }
}
