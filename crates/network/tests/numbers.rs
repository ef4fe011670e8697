//! Exact numbers, and the errors that name a bad one's place.

use aggarwal_network::{Error, Network, Number, NumberError};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn spellings_have_one_value() {
    for (text, plain) in [
        ("+.50", "0.5"),
        ("3.", "3"),
        ("-0", "0"),
        ("1.5E-3", "0.0015"),
        ("12e20", "1200000000000000000000"),
        ("0e999999999999", "0"),
    ] {
        assert_eq!(number(text).to_string(), plain);
        assert_eq!(number(text), number(plain));
    }
    for text in [
        "", ".", "-", "1e", "e5", "1.2.3", "1,5", "nan", "--1", "1e+-2", "é",
    ] {
        assert_eq!(
            text.parse::<Number>(),
            Err(NumberError::NotANumber),
            "{text}"
        );
    }
    assert_eq!(
        "1e999999999".parse::<Number>(),
        Err(NumberError::OutOfRange)
    );
    assert_eq!("-Inf".parse::<Number>(), Err(NumberError::Infinite));
}

#[test]
fn arithmetic_is_exact_past_every_width() {
    assert_eq!(number("0.1") + number("0.2"), number("0.3"));
    assert_eq!(
        Number::from(i64::MAX) + Number::from(1),
        Number::from(1u64 << 63)
    );
    assert_eq!(-Number::from(i128::MIN), Number::from(1u128 << 127));
    assert_eq!(
        number("1e300") + number("1e-300") - number("1e300"),
        number("1e-300")
    );
    assert_eq!(number("2.5e200") * number("4e-201"), 1);
    assert!(number("1e-300") > Number::ZERO && number("-1e40") < number("-0.5"));
    assert_eq!(
        (number("1e19").to_i64(), number("1e19").to_i128()),
        (None, Some(10i128.pow(19)))
    );
    assert_eq!(number("0.5").to_i128(), None);
}

#[test]
fn every_kind_of_double_fits_a_network_and_comes_back() {
    let mut network = Network::new();
    let node = network.add_node(0);
    for value in [
        f64::MAX,
        f64::MIN,
        f64::MIN_POSITIVE,
        5e-324,
        0.1 + 0.2,
        -1.0 / 3.0,
        1e23,
    ] {
        let arc = network
            .add_arc(node, node, 0.0..=f64::INFINITY, value)
            .unwrap();
        assert_eq!(
            (network.cost(arc).to_f64(), network.upper(arc)),
            (value, None)
        );
    }
}

#[test]
fn bad_numbers_name_their_place_and_change_nothing() {
    let mut network = Network::new();
    let node = network.add_node(f64::NAN);
    let message = |error: Error| error.to_string();
    assert_eq!(
        message(network.check().unwrap_err()),
        "the supply of node 0 is not a number"
    );
    assert_eq!(
        message(network.add_arc(node, node, 0.., f64::NAN).unwrap_err()),
        "the cost of arc 0 is not a number"
    );
    assert_eq!(
        message(network.add_arc(node, node, 0.., f64::INFINITY).unwrap_err()),
        "the cost of arc 0 is infinite"
    );
    assert!(
        message(
            network
                .add_arc(node, node, number("1e320").., 0)
                .unwrap_err()
        )
        .starts_with("the lower bound of arc 0 is out of range")
    );
    assert_eq!(
        message(network.add_arc(node, node, (2, Some(1)), 0).unwrap_err()),
        "arc 0 has the lower bound 2, above its upper bound 1"
    );
    assert_eq!(network.arc_count(), 0);
    network.set_supply(node, 0).unwrap();
    assert_eq!(network.check(), Ok(()));
}

#[test]
fn removal_keeps_the_other_ids() {
    let mut network = Network::new();
    let nodes = network.add_nodes([1, 2, -3]);
    let gone = network.add_arc(nodes[0], nodes[1], 1..=4, 5).unwrap();
    let kept = network.add_arc(nodes[1], nodes[2], 0.., 6).unwrap();
    network.remove_node(nodes[0]).unwrap();
    assert_eq!(network.set_cost(gone, 1), Err(Error::UnknownArc(gone)));
    assert_eq!(
        network.add_arc(nodes[0], nodes[2], 0.., 1),
        Err(Error::UnknownNode(nodes[0]))
    );
    assert_eq!(
        (network.supply(nodes[0]), network.upper(gone)),
        (Number::ZERO, Some(Number::ZERO))
    );
    assert_eq!(network.cost(kept), 6);
}

#[test]
fn the_largest_word_is_scaled_exactly_on_both_sides_of_128_bits() {
    for decimals in 18..=21 {
        let fraction = format!("{}1", "0".repeat(decimals - 1));
        let sum = Number::from(i64::MAX) + format!("0.{fraction}").parse::<Number>().unwrap();
        assert_eq!(sum.to_string(), format!("{}.{fraction}", i64::MAX));
    }
}
