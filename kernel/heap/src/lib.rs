//! Tagged values, allocation and the collector.

#![no_std]
