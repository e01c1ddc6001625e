//! Sprites and tile maps. `objects` says what they are in the heap.

mod canvases;
mod drawing;
mod making;
mod objects;
mod rows;
mod tile_maps;

use super::{arguments, change, drop_stale_alarm, machine, options, with_picture};

pub use {
    canvases::{CANVAS_LIBRARY, CANVASES, Canvases},
    drawing::SPRITES,
    making::MAKING,
    objects::{new_sprite, sprite},
    tile_maps::TILE_MAPS,
};
