//! The big-step semantics of *First Class Call Stacks: Exploring Head Reduction*, and the strategies
//! of Sestoft's *Demonstrating Lambda Calculus Reduction*.

mod applicative_order;
mod call_by_name;
mod call_by_value;
mod head_big;
mod head_sestoft;
mod head_spine;
mod hybrid_applicative;
mod hybrid_normal;
mod judgment;
mod normal_order;
mod system;

pub use applicative_order::applicative_order;
pub use call_by_name::call_by_name;
pub use call_by_value::call_by_value;
pub use head_big::head_big;
pub use head_sestoft::head_sestoft;
pub use head_spine::head_spine;
pub use hybrid_applicative::hybrid_applicative;
pub use hybrid_normal::hybrid_normal;
pub use normal_order::normal_order;
