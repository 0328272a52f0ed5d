use super::{assert_refused, envelope, only};

#[test]
fn spreadsheet_habits_give_the_same_envelope() {
    for table in [
        "0,0\n0.25,1,2\n1.5,0.1",
        "x,y,smoothing\n0,0,1\n0.25,1,2\n1.5,0.1,\n,,\n",
        "sep=;\nMeine Hüllkurve (2);;\n\nZeit;Wert;Glättung\n0;0;1\n0,25;1;2\n1,5;0,1;2\n",
        "0\t0\t\n0,25\t1\t2\n1,5\t0,1\t\n",
        "\"x\",\"y\",\"s\"\n\"0\",\"0\",\"1\"\n\"0,25\",\"1\",\"2\"\n\"1,5\",\"0,1\",\"2\"",
        "Take 2 of 3\n# x y\n  0     0\n  0,25  1  2\n  1,5   0,1",
        "0,0 0,0\n0,25 1,0 2\n1,5 0,1",
        ",,\n,0,0\n,2.5E-1,+1,2\n,1.5,.1",
        "Tempo,120\n,Smoothing,Level,Time (ms),Notes\n0,1,0%,0,start\n1,2,100%,250,\n2,,10%,1500,\"a, b\"",
        "time (ms)  level (dB)\n0 -inf\n250 0 2\n1500 −20",
        "| x | y | smoothing |\n|---|---|---|\n| 0 | 0 | |\n| 0.25 | 1 | 2 |\n| 1.5 | 0.1 | |",
        "x,y\n0,0\nx,y\n0.25,1,2\n1.5,0.1",
        "envelope (amp)\nx,y\n0,0\n0.25,1,2\n1.5,0.1",
    ] {
        assert_eq!(only(table), Ok(envelope("(0, 0) (0.25, 1, 2) (1.5, 0.1)")), "{table}");
    }
}

#[test]
fn tables_can_hold_infinite_smoothing_bends_and_hertz() {
    let table = "x,y,smoothing,bend\n0,440,,\n1,880,inf,\n2,220,,-2";
    assert_eq!(only(table), Ok(envelope("(0, 440) (1, 880, inf) (2, 220, bend:-2)")));
}

#[test]
fn a_doubtful_table_gives_the_line_and_the_cause() {
    for (table, expected) in [
        ("x,y\n0,0\n\n1,l\n", "line 4: \"l\" is not a number"),
        ("x,y\n0,O\n1,1\n", "line 2: \"0,O\" is neither a header nor a row"),
        ("x,y\n0,0\n#N/A,1\n", "line 3: \"#N/A\" is not a number"),
        ("0,0\n1,\n", "line 2: y is missing"),
        ("0,0\n1,NaN\n", "line 2: \"NaN\" is not a number"),
        ("0,0\n2,1\n1,0", "line 3: point 3: x is 1"),
        ("0,0\n0,5,1,0\n", "line 2: \"0\" in column 4 is beyond"),
        ("0\t500\n1\t1,250\n", "line 2: \"1,250\" could be a decimal or thousands"),
        ("0\t500\n1\t1.250\n", "line 2: \"1.250\" could be a decimal or thousands"),
        ("0;1\n1;8.000\n", "line 2: \"8.000\" could be a decimal or thousands"),
        ("0;500\n1;12.50,5\n", "line 2: \"12.50,5\" is not a number"),
    ] {
        assert_refused(table, expected);
    }
}

#[test]
fn lists_alternate_x_and_y() {
    for list in [
        "(0 0 0.5 1 2 -1)",
        "'(0 0\n  .5 1\n  2 -1)\n",
        "(0, 0, 0.5, 1, 2, -1)",
        "[0,0,0.5,1,2,-1]",
        "(0;0;0,5;1;2;-1)",
        "((0 0) (0.5 1) (2 -1))",
        "[[0, 0], [0.5, 1], [2, -1]]",
        "0 0 0.5 1 2 -1",
    ] {
        assert_eq!(only(list), Ok(envelope("(0, 0) (0.5, 1) (2, -1)")), "{list}");
    }
    assert_refused("(0 0 1)", "its last x has no y");
    assert_refused("\n'(0 0\n1 x)", "line 3: \"x\" is not a number");
    assert_refused("(0 0 1 1", "no closing bracket");
    assert_refused("(0 0 0,5 1)", "decimal commas or separators");
}
