//! The xHCI driver under the whole stack: against QEMU's controller, and against a model of the
//! VL805 for what QEMU's lacks.

mod qemu;
mod rig;
mod vl805;
