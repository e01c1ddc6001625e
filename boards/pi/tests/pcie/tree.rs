//! Makes device trees.

/// A value for `dma-ranges`.
pub fn ranges(start: u64, physical: u64, size: u64) -> Vec<u8> {
    [&[2, 0, 0, 0], [start, physical, size].map(u64::to_be_bytes).as_flattened()].concat()
}

const NAMES: &str = "dma-ranges\0device_type\0#address-cells\0#size-cells\0";

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn padded(bytes: &[u8]) -> Vec<u8> {
    [bytes, &[0; 3][..bytes.len().wrapping_neg() % 4]].concat()
}

fn node(name: &str, contents: &[Vec<u8>]) -> Vec<u8> {
    [words(&[1]), padded(format!("{name}\0").as_bytes()), contents.concat(), words(&[2])].concat()
}

fn property(name: &str, value: &[u8]) -> Vec<u8> {
    [words(&[3, value.len() as u32, NAMES.find(name).unwrap() as u32]), padded(value)].concat()
}

/// One in which the bridge's parent, child and neighbour have `dma-ranges` too.
pub fn tree(bridge_ranges: Option<&[u8]>) -> Vec<u8> {
    let decoy = || property("dma-ranges", &ranges(32 << 30, 0, 1 << 30));
    let bridge = [
        property("device_type", b"pci\0\0"),
        words(&[4]),
        bridge_ranges.map_or(Vec::new(), |ranges| property("dma-ranges", ranges)),
        node("pci@0,0", &[decoy()]),
    ];
    let root = [
        property("#address-cells", &words(&[2])),
        property("#size-cells", &words(&[1])),
        node("scb", &[decoy(), node("pcie@7d500000", &bridge), node("ethernet", &[decoy()])]),
    ];
    let structure = [node("", &root), words(&[9])].concat();
    let length = structure.len() as u32;
    let names = NAMES.len() as u32;
    let header = [0xd00d_feed, 56 + length + names, 56, 56 + length, 40, 17, 16, 0, names, length];
    [words(&header), vec![0; 16], structure, NAMES.into()].concat()
}
