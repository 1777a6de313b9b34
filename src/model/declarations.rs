//! Each model setting, declared once.

/// Hands the declarations to another macro. Each has its help, its name with the arguments of the
/// builder's method, its field's type and default, its kind, and any row in the Priors form.
macro_rules! with_settings {
    ($generate:ident) => {
        $generate! {
            /// What decides the error rates: your belief and what was measured again, or the structure too, as in the paper [default: repeats]
            rates_from(source: RatesFrom): RatesFrom = RatesFrom::default(),
                Kind::one_of::<RatesFrom>("rates from {}"), row("rates from", has_rates);
            /// The prior on networks [default: nested]
            prior(prior: Prior): Prior = Prior::default(),
                Kind::one_of::<Prior>("{} prior"), row("network prior", |_| true);
            /// How the measurements err [default: uniform; counts for counts; extrinsic for a q column]
            errors(errors: ErrorModel): ErrorModel = ErrorModel::default(),
                Kind::one_of::<ErrorModel>("{} errors"), row("error model", |_| true);
            /// The prior on in-degrees and out-degrees [default: separate]
            directed_degrees(prior: DirectedDegrees): DirectedDegrees = DirectedDegrees::default(),
                Kind::one_of::<DirectedDegrees>("{} degrees"), row("degree prior", Measurements::is_directed);
            /// The share of the true edges that you believe the data lack [default: a third]
            missing_share(f: f64): Option<f64> = None, Kind::SHARE;
            /// The share of the observed edges that you believe to be false [default: 0.05]
            false_share(f: f64): Option<f64> = None, Kind::SHARE_OR_NONE;
            /// The rate p of missing an edge is Beta(alpha, beta): the missing share in other words
            alpha(alpha: f64): Option<f64> = None, Kind::POSITIVE;
            /// See alpha. Raise it if few edges are missed
            beta(beta: f64): Option<f64> = None, Kind::POSITIVE;
            /// The rate q of spurious edges is Beta(mu, nu): the false share in other words
            mu(mu: f64): Option<f64> = None, Kind::POSITIVE;
            /// See mu. Raise it if few edges are spurious
            nu(nu: f64): Option<f64> = None, Kind::POSITIVE;
            /// Take p as known (uniform errors and counts); 0 means that no edge is missed
            fix_p(p: f64): Option<f64> = None, Kind::RATE;
            /// Take q as known (uniform errors and counts); 0 means that no edge is spurious
            fix_q(q: f64): Option<f64> = None, Kind::RATE;
            /// The bound on sampled hyperparameters under heterogeneous errors [default: 1000]
            hyper_max(max: f64): f64 = 1000.0, Kind::POSITIVE;
            /// The rate at which a test misses an edge is Beta(A, B) [default: 2,4]
            test_misses(a: f64, b: f64): [f64; 2] = RatesFrom::default().test_priors()[0], Kind::Beta;
            /// The rate at which a test finds a non-edge is Beta(A, B) [default: 0.2,20]
            test_false_hits(a: f64, b: f64): [f64; 2] = RatesFrom::default().test_priors()[1], Kind::Beta;
        }
    };
}

pub(crate) use with_settings;
