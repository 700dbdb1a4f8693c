//! Rule files, and the correspondences that turn them into machines.
