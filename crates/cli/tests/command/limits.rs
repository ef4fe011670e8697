//! Refusals past the limits, stops, and output that fails.

use std::fs;

use aggarwal_network::internal::MAX_LINE_BYTES;

use crate::support::*;

fn large_network() -> Folder {
    let folder = Folder::new();
    folder
        .run("generate sparse --nodes 8192 --output large")
        .says(0, &[]);
    folder
}

#[test]
fn the_longest_line_and_the_widest_numbers_are_read() {
    let comment = |bytes| format!("{}\n{BAKERY}", "c".to_owned() + &" ".repeat(bytes - 1));
    solve(comment(MAX_LINE_BYTES), "").costs("147");
    solve(comment(MAX_LINE_BYTES + 1), "").says(1, &["line 1:", "longer than the limit"]);
    let arc = |cost| solve(format!("p min 1 1\na 1 1 0 1 {cost}\n"), "");
    arc("9e319").costs("0");
    arc("1e-350").costs("0");
    arc("1e320").says(1, &["line 2:", "out of range"]);
    arc("1e-351").says(1, &["line 2:", "out of range"]);
}

#[test]
fn titles_past_their_limit_are_refused_by_name() {
    let titled = |title: &str, lines| solve(format!("{title}\n").repeat(lines) + BAKERY, "");
    titled("Weekly routes", 100).costs("147");
    titled("Weekly routes", 101).says(1, &["no header", "limit of 100 lines"]);
    let half = "x".repeat(MAX_LINE_BYTES / 2);
    titled(&half, 2).costs("147");
    titled(&half, 3).says(1, &["no header", "1048576 bytes"]);
}

#[test]
fn a_time_limit_stops_with_code_5() {
    let ran = large_network().run("solve large --time-limit 0 --format json");
    assert_eq!(
        ran.says(5, &["time limit"]).key("status"),
        Some("\"stopped\"")
    );
}

#[test]
fn a_failed_run_leaves_files_alone() {
    let folder = Folder::new()
        .with("bad", "p min 1 1\n")
        .with("good", BAKERY);
    folder.run("solve bad --output good").says(1, &["line 1:"]);
    folder
        .run("solve good --output ./good")
        .says(1, &["also the input"]);
    folder
        .run("solve good --output absent/answer")
        .says(1, &["cannot write absent/answer"]);
    assert_eq!(fs::read_to_string(folder.path("good")).unwrap(), BAKERY);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = large_network();
    let mut child = folder.aggarwal("solve large").spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[cfg(target_os = "linux")]
mod linux {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::thread::sleep;
    use std::time::Duration;

    use super::*;

    #[test]
    fn absurd_files_are_refused_in_little_time_and_memory() {
        let endless = |start: &str, unit: &[u8]| {
            [
                gzip(start.as_bytes()),
                gzip(&unit.repeat(1 << 20)).repeat(2048),
            ]
            .concat()
        };
        for (content, message) in [
            ("p min 2 4000000000\n".into(), "claims too much"),
            (
                "p min 99999999999999999999999 0\n".into(),
                "claims too much",
            ),
            (
                "p min 500000000 1000000000\nn 500000000 1\na 1 500000000 0 1 1\n".into(),
                "the file has 1",
            ),
            ("p min 500000000 0\n".into(), "no line names most"),
            ("p asn 500000000 0\n".into(), "no line names most"),
            ("p min 1 0\nn 1 1e999999999\n".into(), "out of range"),
            (
                format!("p min 1 0\nn 1 {}\n", "7".repeat(1_000_000)).into(),
                "out of range",
            ),
            (endless("p min 1 1\na ", b"1"), "line 2: the line is longer"),
            (endless("from,to,cost\n\"", b"\n"), "line 2: the row"),
            (endless("", b"x\n"), "no header"),
        ] {
            let folder = Folder::new().with("problem", content);
            let ran = folder.shell("ulimit -v 1000000; ulimit -t 2; exec \"$0\" solve problem");
            ran.says(1, &[message]);
        }
        let folder = Folder::new()
            .with("problem", BAKERY)
            .with("answer", endless("{", b" "));
        folder
            .run("verify problem answer")
            .says(1, &["larger than any answer"]);
    }

    #[test]
    fn a_network_that_does_not_fit_is_an_error_with_the_memory_needed() {
        let text = "p min 2000000 1\nn 1 1\nn 2 -1\na 1 2 0 1 1\n";
        let folder = Folder::new().with("problem", text);
        let run = |kilobytes, algorithm| {
            folder.shell(&format!(
                "ulimit -v {kilobytes}; exec \"$0\" solve problem --algorithm {algorithm}"
            ))
        };
        run(800_000, "akot").says(1, &["not enough memory", "needs about", "MB"]);
        for algorithm in ["auto", "dual", "naive"] {
            run(200_000, algorithm).says(1, &["not enough memory"]);
        }
        run(1_000_000, "auto").costs("1");
        let rows = [
            gzip(b"from,to,cost\n"),
            gzip(&b"a,b,1\n".repeat(1 << 20)).repeat(64),
        ];
        let folder = folder.with("rows", rows.concat());
        (folder.shell("ulimit -d 20000; exec \"$0\" solve rows")).says(1, &["memory"]);
    }

    /// The paths of this chain have 4.5 million arcs in all.
    #[test]
    fn paths_are_written_as_they_are_found() {
        let mut chain = String::from("p min 3001 3000\nn 3001 -3000\n");
        chain.extend((1..=3000).map(|at| format!("n {at} 1\na {at} {} 0 inf 1\n", at + 1)));
        let folder = Folder::new().with("chain", chain);
        let script = "ulimit -d 24000; exec \"$0\" solve chain --paths --format json -o /dev/null";
        folder.shell(script).says(0, &["cost 4501500"]);
    }

    #[test]
    fn a_write_that_fails_halfway_keeps_the_old_file() {
        let folder = large_network().with("answer", "old");
        let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" solve large --output answer";
        folder.shell(script).says(1, &["cannot write"]);
        assert_eq!(fs::read_to_string(folder.path("answer")).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let folder = Folder::new().with("problem", BAKERY);
        folder
            .shell("\"$0\" solve problem > /dev/full")
            .says(1, &["No space left"]);
    }

    #[test]
    fn replacing_keeps_links_and_permissions() {
        let folder = Folder::new().with("problem", BAKERY).with("answer", "old");
        let answer = folder.path("answer");
        fs::set_permissions(&answer, PermissionsExt::from_mode(0o640)).unwrap();
        symlink("answer", folder.path("link")).unwrap();
        folder.run("solve problem --output link").says(0, &[]);
        assert!(fs::read_to_string(&answer).unwrap().starts_with("s 147"));
        assert_eq!(
            answer.metadata().unwrap().permissions().mode() & 0o777,
            0o640
        );
    }

    #[test]
    fn a_link_to_nothing_is_followed_and_a_cycle_of_links_refused() {
        let folder = Folder::new().with("problem", BAKERY);
        for (target, link) in [("answer", "near"), ("near", "far"), ("cycle", "cycle")] {
            symlink(target, folder.path(link)).unwrap();
        }
        folder.run("solve problem --output far").says(0, &[]);
        assert!(folder.path("answer").is_file() && folder.path("far").is_symlink());
        (folder.run("solve problem --output cycle")).says(1, &["cannot write cycle"]);
    }

    #[test]
    fn ctrl_c_stops_as_a_limit_does() {
        let folder = large_network();
        let mut command =
            folder.aggarwal("solve large --algorithm naive --format json --time-limit 60");
        let mut child = command.spawn().unwrap();
        let catches_interrupts = |id: u32| {
            let status = fs::read_to_string(format!("/proc/{id}/status")).unwrap();
            let mask = status
                .lines()
                .find_map(|line| line.strip_prefix("SigCgt:\t"));
            u64::from_str_radix(mask.unwrap(), 16).unwrap() & 2 != 0
        };
        while child.try_wait().unwrap().is_none() && !catches_interrupts(child.id()) {
            sleep(Duration::from_millis(10));
        }
        folder
            .shell(&format!("kill -INT {}", child.id()))
            .says(0, &[]);
        let ran = Ran::from(child.wait_with_output().unwrap());
        assert_eq!(
            ran.says(5, &["cancelled"]).key("reason"),
            Some("\"cancelled\"")
        );
    }
}
