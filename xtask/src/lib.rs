//! Makes doctests of the manual's Rust examples. A published crate cannot, since its package
//! leaves out `docs/`. The tasks themselves are in `main.rs`.

#[cfg(doctest)]
#[doc = include_str!("../../docs/compiled-models.md")]
struct CompiledModels;

#[cfg(doctest)]
#[doc = include_str!("../../docs/explain.md")]
struct Explain;

#[cfg(doctest)]
#[doc = include_str!("../../docs/learning.md")]
struct Learning;

#[cfg(doctest)]
#[doc = include_str!("../../docs/limits.md")]
struct Limits;

#[cfg(doctest)]
#[doc = include_str!("../../docs/pictures.md")]
struct Pictures;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct Rust;

#[cfg(doctest)]
#[doc = include_str!("../../docs/sampling.md")]
struct Sampling;
