//! The posterior that a chain samples.

use std::sync::{Arc, OnceLock};

use crate::counts::CountLaw;
use crate::data::{Marks, Measurements, Pair, Tests, Verdicts, tests_in, verdicts_in};
use crate::model::{
    ErrorModel, HeldRates, ModelSettings, PerRate, Prior, RatesFrom, Tally, TestEvidence,
};

/// The settings and verdicts must suit the data.
#[derive(Clone, Debug)]
pub struct Target {
    pub data: Arc<Measurements>,
    pub model: ModelSettings,
    pub verdicts: Verdicts,
    pub tests: Tests,
    /// Absent without tests, with the rates from the structure, and until the trees have learned.
    pub evidence: Option<TestEvidence>,
    /// Worked out on first use, after which the data, the model and the evidence must not change.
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
            evidence: None,
            tally: OnceLock::new(),
            held: OnceLock::new(),
        }
    }

    pub fn with_evidence(self, evidence: Option<TestEvidence>) -> Self {
        Self {
            evidence,
            held: OnceLock::new(),
            ..self
        }
    }

    pub fn tally(&self) -> &Tally {
        self.tally.get_or_init(|| Tally::of(&self.data))
    }

    /// Absent where the chains sample the rates, or there are none.
    pub fn held_rates(&self) -> Option<&Arc<HeldRates>> {
        let work_out = || {
            Arc::new(HeldRates::new(
                &self.model,
                self.tally(),
                self.evidence.as_ref(),
            ))
        };
        self.held
            .get_or_init(|| self.model.holds_rates(self.tally()).then(work_out))
            .as_ref()
    }

    /// Absent where the chains sample the tests' rates.
    pub fn held_test_rates(&self) -> Option<PerRate<f64>> {
        let [p, q] = self
            .model
            .test_priors()
            .map(|[wrong, right]| wrong / (wrong + right));
        let rates = self
            .evidence
            .as_ref()
            .map_or(PerRate { p, q }, |found| found.test_rates);
        (self.model.rates_from == RatesFrom::Repeats).then_some(rates)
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

    /// Whether drawn networks get the triangles and the returned ties that the data show. The paper's
    /// posterior stays as it is, and so does a prior that was chosen for having no structure.
    pub fn closes_draws(&self) -> bool {
        self.model.rates_from == RatesFrom::Repeats
            && !self.data.unlisted.is_probability()
            && !matches!(self.model.prior, Prior::Cm | Prior::Er)
    }

    /// For two targets on the same data.
    pub fn is_same_posterior(&self, other: &Self) -> bool {
        self.model.samples_like(&other.model)
            && self.verdicts == other.verdicts
            && self.tests == other.tests
            && self.evidence.is_some() == other.evidence.is_some()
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
