//! How the settings that a user names change those of a session.

use super::errors::{PerRate, Rate};
use super::settings::{ModelChoices, ModelSettings};

impl ModelChoices {
    pub fn over(&self, saved: &ModelSettings) -> ModelSettings {
        let mut model = saved.clone();
        model.set_rates_from(self.rates_from.unwrap_or(model.rates_from));
        let named = PerRate {
            p: [self.missing_share, self.alpha, self.beta, self.fix_p],
            q: [self.false_share, self.mu, self.nu, self.fix_q],
        };
        let is_other_model = self.errors.is_some_and(|errors| errors != saved.errors);
        for rate in Rate::BOTH {
            // A belief that is named takes the place of the saved one, in whichever words that was given.
            match named[rate] {
                [Some(_), ..] => model.set_share(rate, None),
                [None, None, None, None] => {}
                _ => model.set_prior_on(rate, model.prior_on(rate)),
            }
            // Naming a rate's prior, or another error model, frees a rate that a session had fixed.
            if is_other_model || named[rate][1..3] != [None; 2] {
                match rate {
                    Rate::P => model.fix_p = None,
                    Rate::Q => model.fix_q = None,
                }
            }
        }
        self.write_to(&mut model);
        model
    }
}
