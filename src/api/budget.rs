//! How long a run samples, and what it keeps. No session saves these.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::Draw;
use crate::data::Pair;
use crate::engine::DrawStatistic;
use crate::session::{Analysis, Plan};
use crate::wording::Audience;

type Callback = Arc<dyn Fn(&Draw<'_>) -> f64 + Send + Sync>;

#[derive(Clone, Default)]
pub struct Budget {
    pub sweeps: Option<u64>,
    pub time: Option<Duration>,
    pub draws: usize,
    pub statistics: BTreeMap<String, Callback>,
    pub folder: Option<PathBuf>,
    /// Decides how warnings name a setting.
    pub audience: Audience,
}

impl Budget {
    /// Its clock starts now.
    pub fn plan(&self, analysis: &Analysis) -> Plan {
        let for_engine = |statistic: &Callback| -> DrawStatistic {
            let (statistic, data) = (Arc::clone(statistic), Arc::clone(&analysis.data));
            Arc::new(move |edges: &[Pair]| statistic(&Draw { data: &data, edges }))
        };
        Plan {
            limit: Plan::limit(self.sweeps, self.time),
            draws: self.draws,
            statistics: self.statistics.values().map(for_engine).collect(),
            folder: self.folder.clone(),
        }
    }

    /// With what `later` names in place of its own.
    pub fn revised(mut self, later: &Self) -> Self {
        if later.sweeps.is_some() || later.time.is_some() {
            (self.sweeps, self.time) = (later.sweeps, later.time);
        }
        if later.draws > 0 {
            self.draws = later.draws;
        }
        self.statistics.extend(later.statistics.clone());
        self.folder = later.folder.clone().or(self.folder);
        self
    }
}
