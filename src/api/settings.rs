//! The builder that sets up and runs a reconstruction.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::budget::Budget;
use super::{Dataset, Draw, Error, Reconstruction, Run};
use crate::data::{Choice, NodeFinder, Status, Test};
use crate::forecast::Results;
use crate::model::{DirectedDegrees, ErrorModel, Prior, RatesFrom, SettingsError, with_settings};
use crate::session::{self, Analysis, Request};
use crate::wording::Audience;

/// The model, and how long to sample it. The defaults are those of `netmend run`.
///
/// Values are checked by [`run`](Self::run), together with the data.
///
/// ```
/// use netmend::{Dataset, Prior, Settings};
///
/// let result = Settings::new()
///     .prior(Prior::Dcsbm)
///     .beta(20.0)
///     .confirm("1", "34")
///     .seed(1)
///     .sweeps(200)
///     .run(&Dataset::read("example:karate")?)?;
/// assert_eq!(result.pair("1", "34").unwrap().probability, 1.0);
/// # Ok::<(), netmend::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Settings {
    request: Request,
    verdicts: Vec<(String, String, Status)>,
    tests: Vec<(String, String, Test)>,
    asked: Vec<(String, String)>,
    budget: Budget,
}

macro_rules! setters {
    ($(
        #[doc = $help:literal]
        $name:ident($($argument:ident: $given:ty),+): $stored:ty = $default:expr, $kind:expr $(, row $row:tt)?;
    )*) => {$(
        #[doc = $help]
        pub fn $name(mut self, $($argument: $given),+) -> Self {
            self.request.choices.model.$name = Some(($($argument),+).into());
            self
        }
    )*};
}

impl Settings {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    with_settings!(setters);

    /// Makes a pair an edge in every draw. The last verdict on a pair counts.
    pub fn confirm(self, source: impl Display, target: impl Display) -> Self {
        self.verdict(source, target, Status::Confirmed)
    }

    /// Makes a pair a non-edge in every draw.
    pub fn reject(self, source: impl Display, target: impl Display) -> Self {
        self.verdict(source, target, Status::Rejected)
    }

    /// Takes back any verdict on a pair, and keeps it out of [`Reconstruction::pick`].
    pub fn defer(self, source: impl Display, target: impl Display) -> Self {
        self.verdict(source, target, Status::Deferred)
    }

    /// Adds one follow-up test of a pair. Unlike a verdict, it may be wrong.
    pub fn test(self, source: impl Display, target: impl Display, is_positive: bool) -> Self {
        self.tested(source, target, Test::typed(is_positive))
    }

    /// Adds a test whose result was known before the pair was chosen. It counts only for its own pair.
    pub fn known(self, source: impl Display, target: impl Display, is_positive: bool) -> Self {
        let test = Test {
            choice: Some(Choice::Known),
            ..Test::typed(is_positive)
        };
        self.tested(source, target, test)
    }

    fn tested(mut self, source: impl Display, target: impl Display, test: Test) -> Self {
        (self.tests).push((source.to_string(), target.to_string(), test));
        self
    }

    /// Gives a pair a result, however unlikely it is.
    pub fn ask(mut self, source: impl Display, target: impl Display) -> Self {
        self.asked.push((source.to_string(), target.to_string()));
        self
    }

    fn verdict(mut self, source: impl Display, target: impl Display, status: Status) -> Self {
        (self.verdicts).push((source.to_string(), target.to_string(), status));
        self
    }

    /// Adds a file of numbers or classes for pairs: a list with further columns, or a matrix.
    pub fn pair_features(mut self, path: impl Into<PathBuf>) -> Self {
        self.request.pair_features.push(path.into());
        self
    }

    /// Adds a file of similarities or distances among the nodes: a matrix, or a list.
    pub fn similarity(mut self, path: impl Into<PathBuf>) -> Self {
        self.request.similarities.push(path.into());
        self
    }

    /// Adds a file of further attributes, or of nodes that have not been measured yet.
    pub fn further_nodes(mut self, path: impl Into<PathBuf>) -> Self {
        self.request.reading.nodes = Some(path.into());
        self
    }

    /// How many chains to run. The default follows from the size of the data, and is 2 with
    /// [`sweeps`](Self::sweeps).
    pub fn chains(mut self, chains: usize) -> Self {
        self.request.choices.chains = Some(chains);
        self
    }

    /// How many threads run the chains, which never changes a result. The default is the cores that
    /// the process may use.
    pub fn threads(mut self, threads: usize) -> Self {
        self.request.choices.threads = Some(threads);
        self
    }

    /// With [`sweeps`](Self::sweeps), makes a run repeatable. The default is random.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request.choices.seed = Some(seed);
        self
    }

    /// Stops after this many sweeps of each chain, warm-up included.
    pub fn sweeps(mut self, sweeps: u64) -> Self {
        self.budget.sweeps = Some(sweeps);
        self
    }

    /// Stops after this much wall time, start-up included.
    pub fn time(mut self, time: Duration) -> Self {
        self.budget.time = Some(time);
        self
    }

    /// Keeps this many posterior networks, for [`Reconstruction::draws`].
    pub fn draws(mut self, draws: usize) -> Self {
        self.budget.draws = draws;
        self
    }

    /// Computes a statistic of yours on the draws, for [`Reconstruction::statistics`].
    ///
    /// It runs on other threads and may be called on networks that are not kept, so return the value and
    /// do not gather it yourself.
    ///
    /// ```
    /// use netmend::petgraph::{Undirected, algo::connected_components};
    ///
    /// let result = netmend::Settings::new()
    ///     .statistic("components", |draw| connected_components(&draw.graph::<Undirected>()) as f64)
    ///     .sweeps(200)
    ///     .run(&netmend::Dataset::read("example:karate")?)?;
    /// assert!(result.statistics["components"].estimate.unwrap().mean >= 1.0);
    /// # Ok::<(), netmend::Error>(())
    /// ```
    pub fn statistic(
        mut self,
        name: impl Into<String>,
        statistic: impl Fn(&Draw<'_>) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.budget
            .statistics
            .insert(name.into(), Arc::new(statistic));
        self
    }

    /// Writes the result files into this folder when the run stops. Until then, the session there is
    /// saved now and then while you wait.
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.budget.folder = Some(folder.into());
        self
    }

    /// Samples the posterior, and waits for it.
    ///
    /// Without [`sweeps`](Self::sweeps) or [`time`](Self::time), it stops when the convergence
    /// checks pass or the answer is stable, or after five minutes of sampling with a warning.
    pub fn run(&self, data: &Dataset) -> Result<Reconstruction, Error> {
        let mut run = self.start(data)?;
        run.wait(Duration::MAX);
        run.stop()
    }

    /// Like [`run`](Self::run), but returns at once, with a handle on the chains.
    pub fn start(&self, data: &Dataset) -> Result<Run, Error> {
        let mut analysis = Analysis::new(data.input.clone());
        self.request
            .add_nodes_to(&mut analysis)
            .map_err(Error::of)?;
        self.launch(analysis, None)
    }

    /// Goes on from a session file. What these settings do not name stays as it was saved.
    pub fn resume(&self, session: impl AsRef<Path>) -> Result<Run, Error> {
        let mut analysis = session::load(session.as_ref()).map_err(Error::of)?;
        self.request
            .add_nodes_to(&mut analysis)
            .map_err(Error::of)?;
        self.launch(analysis, None)
    }

    /// Goes on from a result, which stays as it is. Verdicts and tests add to the earlier ones.
    pub fn resume_from(&self, result: &Reconstruction) -> Result<Run, Error> {
        let (analysis, results) = (&result.finished.analysis, &result.finished.results);
        let mut analysis = analysis.clone();
        self.request
            .add_nodes_to(&mut analysis)
            .map_err(Error::of)?;
        self.launch(analysis, Some(results))
    }

    fn launch(&self, mut analysis: Analysis, shown: Option<&Results>) -> Result<Run, Error> {
        self.apply(&mut analysis, shown)?;
        Run::start(analysis, self.budget.clone())
    }

    /// `shown` are the results from which the user chose what to test.
    fn apply(&self, analysis: &mut Analysis, shown: Option<&Results>) -> Result<(), Error> {
        if self.budget.sweeps == Some(0) {
            return Err(SettingsError("sweeps is 0; it must be at least 1".to_owned()).into());
        }
        self.request.apply(analysis).map_err(Error::of)?;
        let measurements = &Arc::clone(&analysis.data);
        let finder = NodeFinder::new(measurements);
        let id = |name: &String| {
            finder
                .find(name)
                .map_err(|_| Error::UnknownNode(name.clone()))
        };
        let pair = |source, target| Ok::<_, Error>(measurements.pair(id(source)?, id(target)?));
        for (source, target, status) in &self.verdicts {
            let pair = pair(source, target)?;
            let mut mark = analysis.mark(pair);
            mark.status = Some(*status);
            analysis.set_mark(pair, mark)?;
        }
        for (source, target, test) in &self.tests {
            let pair = pair(source, target)?;
            let mut mark = analysis.mark(pair);
            mark.tests.push(test.clone());
            analysis.set_mark(pair, mark)?;
        }
        let asked = self.asked.iter().map(|ends| pair(&ends.0, &ends.1));
        analysis.ask(asked.collect::<Result<_, _>>()?)?;
        shown.inspect(|shown| analysis.note_promises(shown));
        Ok(())
    }
}

/// For options that come as on the command line.
#[cfg(feature = "cli")]
impl Settings {
    pub(crate) fn of(request: Request, sweeps: Option<u64>, time: Option<Duration>) -> Self {
        let budget = Budget {
            sweeps,
            time,
            audience: Audience::CommandLine,
            ..Budget::default()
        };
        Self {
            request,
            budget,
            ..Self::default()
        }
    }

    /// On the request's file, be it data or a session.
    pub(crate) fn start_on_file(&self) -> Result<Run, Error> {
        let source = self.request.source().map_err(Error::of)?;
        self.launch(self.request.read(&source).map_err(Error::of)?, None)
    }
}

impl Run {
    /// Goes on under other priors or with more verdicts and tests, or just goes on after a stop.
    ///
    /// What `settings` do not name stays as it is, and the limit counts afresh. If they are refused,
    /// the run is as it was.
    pub fn change(&mut self, settings: &Settings) -> Result<(), Error> {
        let change = |analysis: &mut Analysis, shown: Option<&Results>| {
            settings.request.add_nodes_to(analysis).map_err(Error::of)?;
            settings.apply(analysis, shown)
        };
        change(&mut self.analysis().clone(), None)?;
        self.restart(&settings.budget, change)
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (out.debug_struct("Settings"))
            .field("choices", &self.request.choices)
            .field("verdicts", &self.verdicts)
            .field("tests", &self.tests)
            .field("sweeps", &self.budget.sweeps)
            .field("time", &self.budget.time)
            .field("draws", &self.budget.draws)
            .field("statistics", &self.budget.statistics.keys())
            .finish()
    }
}
