//! The 1-Wire primitives, and the driver for the DS18B20 that stands on them.

use scute_hosted::wiring::Wiring;

use crate::{
    Bench,
    one_wire::{Line, Sensor},
    shared,
};

const LOAD: &str = r#"(load "drivers/ds18b20.lsp")"#;

fn bench_of(line: Line) -> Bench {
    Bench::new(Wiring { wires: vec![shared(line)], ..Wiring::default() })
}

fn bench(sensors: impl IntoIterator<Item = Sensor>) -> Bench {
    bench_of(Line::new(sensors.into_iter().collect()))
}

fn sensor(celsius: f64, change: impl FnOnce(&mut Sensor)) -> Sensor {
    let mut sensor = Sensor::new(0x28, 1, celsius);
    change(&mut sensor);
    sensor
}

#[test]
fn a_search_finds_every_device_once() {
    // Neighbours, which fork at the first and last bits, and a scattering of others.
    let numbers = [0, 1, 2, 3, 1 << 47, (1 << 47) + 1, (1 << 48) - 1];
    let numbers =
        numbers.into_iter().chain((1..14u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    let sensors: Vec<Sensor> = (numbers.zip([0x28, 0x28, 0x01].into_iter().cycle()))
        .map(|(number, family)| Sensor::new(family, number, 0.0))
        .collect();
    let mut names: Vec<String> = sensors.iter().map(Sensor::name).collect();
    names.sort();
    assert_eq!(bench(sensors).value("(onewiresearch 4)"), format!("({})", names.join(" ")));
    assert_eq!(bench([]).value("(onewiresearch 4)"), "nil");
}

#[test]
fn bytes_go_both_ways() {
    let forms = "(onewirewrite 4 nil (list2bytes '(0x4e 1 2 0x3f)))
        (list (onewireread 4 nil 5 '(0xbe)) (onewireread 4 nil 2 [0xbe])
              (onewirecrc '(2 0x1c 0xb8 1 0 0 0)))";
    // The last is the example of application note 27.
    assert_eq!(bench([sensor(0.0, |_| ())]).value(forms), "((80 5 1 2 63) #<bytes 80 5> 162)");
}

#[test]
fn the_datasheets_temperatures_are_read_on_either_supply() {
    for celsius in [125.0, 85.0, 25.0625, 0.5, 0.0, -0.5, -25.0625, -55.0] {
        for is_parasite in [false, true] {
            let bench = bench([sensor(celsius, |it| it.is_parasite = is_parasite)]);
            assert_eq!(bench.value(&format!("{LOAD} (ds18b20_read 4)")).parse(), Ok(celsius));
        }
    }
}

#[test]
fn several_share_a_pin_with_another_family_and_between_tasks() {
    let sensors = || {
        [
            sensor(21.0625, |it| it.is_parasite = true),
            Sensor::new(0x28, 2, -3.25),
            Sensor::new(1, 3, 0.0),
        ]
    };
    let [first, second, _] = sensors().map(|sensor| sensor.name());
    assert_eq!(
        bench(sensors()).value(&format!("{LOAD} (list (ds18b20_readall 4) (time))")),
        format!("((({first} 21.0625) ({second} -3.25)) 750)")
    );
    assert_eq!(
        bench(sensors())
            .value(&format!("{LOAD} (ds18b20_resolution 4 9) (list (ds18b20_readall 4) (time))")),
        format!("((({first} 21.0) ({second} -3.5)) 93)")
    );
    let tasks = format!("(list (spawn 'ds18b20_read 4 {first}) (spawn 'ds18b20_read 4 {second}))");
    let together = format!("{LOAD} (switchstress 1) (mapcar {tasks} 'await)");
    assert_eq!(bench(sensors()).value(&together), "(21.0625 -3.25)");
    bench(sensors()).fails(&format!("{LOAD} (ds18b20_read 4)"), "has several sensors");
}

#[test]
fn tasks_take_turns_on_the_wire() {
    let read = "(lambda () (onewireread 4 nil 5 '(0xbe)))";
    let forms = format!("(switchstress 1) (mapcar (list (spawn {read}) (spawn {read})) 'await)");
    assert_eq!(bench([sensor(0.0, |_| ())]).value(&forms), "((80 5 75 70 127) (80 5 75 70 127))");
}

#[test]
fn each_fault_says_what_to_check() {
    let read = format!("{LOAD} (ds18b20_read 4)");
    bench([]).fails(&read, "no DS18B20 answers on pin 4. Check its power");
    bench([]).fails("(onewireread 4 nil 1)", "no 1-Wire device answers on pin 4. Check its power");
    bench([]).fails(r#"(onewireread 4 "2801000000000000" 1)"#, "an address as onewiresearch gives");
    bench([sensor(9.0, |it| it.is_noisy = true)]).fails(&read, "is garbled");
    bench([sensor(9.0, |it| it.loses_power = true)]).fails(&read, "lost power");
    bench([sensor(9.0, |it| it.address[7] ^= 1)]).fails(&read, "answers on pin 4 are garbled");
    let absent = format!("{LOAD} (ds18b20_read 4 {})", Sensor::new(0x28, 7, 0.0).name());
    bench([sensor(9.0, |_| ())]).fails(&absent, "does not answer");
    let mut line = Line::new(vec![]);
    line.is_shorted = true;
    bench_of(line).fails(&read, "something holds pin 4 low");
}
