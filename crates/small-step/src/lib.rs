//! The small-step semantics of *First Class Call Stacks: Exploring Head Reduction*.

mod coalesced_step;
mod context;
mod head_step;
mod projection_step;
mod translate;
mod weak_head_step;

pub use coalesced_step::coalesced_step;
pub use head_step::head_step;
pub use projection_step::{is_legal_top_level, projection_step};
pub use translate::{sharp, star};
pub use weak_head_step::weak_head_step;
