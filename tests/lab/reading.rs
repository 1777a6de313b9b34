//! A list gives the same result however it was filled in and saved, or a message with the cause.

use std::fs;

use crate::support::{Sandbox, repo};
use crate::{filled, pick, refuses, run, sandbox, stderr, tally, tests, try_run};

#[test]
fn every_stored_batch_is_counted_or_refused_with_its_cause() {
    let folder = repo("tests/lab/batches");
    let table = fs::read_to_string(folder.join("EXPECTED.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let [data, batch, positive, negative, refusal, _] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}");
        };
        let sandbox = Sandbox::new();
        for name in [data, batch] {
            fs::copy(folder.join(name), sandbox.path(name)).unwrap();
        }
        let done = try_run(&sandbox, &format!("{data} --tests {batch}"));
        if positive.is_empty() {
            let said = stderr(&done.code(1));
            assert!(
                regex::Regex::new(refusal).unwrap().is_match(&said),
                "{said}"
            );
        } else {
            done.success();
            let counted = tally(&sandbox).map(|count| count.to_string());
            assert_eq!(counted, [positive, negative], "{batch}");
        }
    }
}

#[test]
fn results_are_found_wherever_they_were_typed() {
    let sandbox = sandbox();
    for text in [
        "a,c,positive\na,d,negative\n",
        "source,target,result,day\na,c,1,1\na,d,0,1\n",
        "source,target,result\na,c,Ｙ\na,d,Ｎ\n",
        "source;target;result\r\na;c;Y\r\na;d;n\r\na;e;ND\r\n",
        "sep=;\nsource;target;result\na;c;WAHR\na;d;FALSCH\n",
        "Plate 7, 3 May\n\nBait\tPrey\tOutcome\na\tc\t+\na\td\t-\n\nTotal\t\t2\n",
        "source,target,result;\na,c,;Y\na,d,;N\n",
        "\"source,target,result\",\n\"a,c,\",pos\n\"a,d,\",neg\n",
        "source,target,result,growth\na,c,,1\na,d,,0\n",
        "source,target,result,tested\na,c,,positive\na,d,,negative\n",
        "source,target,result,\na,c,positive,\na,d,,negative\n",
        "source,target,result,Result plate 2\na,c,positive,\na,d,,negative\n",
        "source,target,result,expected,checked\na,c,positive,positive,Y\na,d,negative,positive,Y\n",
        "source,target,result\na,c,positive\nsource,target,note,result\na,d,faint,negative\n",
        ",result,target,source\n1,positive,c,a\n2,negative,d,a\n",
    ] {
        sandbox.write("lab.csv", text);
        run(&sandbox, "net.csv --tests lab.csv");
        assert_eq!(tests(&sandbox), "ac+ ad-", "{text}");
    }
}

#[test]
fn columns_of_repeats_are_tests_and_their_summary_is_not() {
    let sandbox = sandbox();
    for header in [
        "result,result 2,final result",
        "Rep1,Rep2,overall",
        "result,round 2,consensus",
        "result,retest,final",
    ] {
        let text = format!("source,target,{header}\na,c,Y,N,Y\na,d,N,ND,N\n");
        sandbox.write("lab.csv", text);
        run(&sandbox, "net.csv --tests lab.csv");
        assert_eq!(tests(&sandbox), "ac+ ac- ad-", "{header}");
    }
}

#[test]
fn a_doubt_is_refused_and_its_advice_works() {
    let sandbox = sandbox();
    let two = "source,target,result,CoIP\na,c,positive,negative\na,d,negative,\n";
    let gap = "source,target,result,CoIP\na,c,positive,\na,d,,N\n";
    let nd = "source,target,result\na,c,Y\na,d,ND\n";
    let odd = "source,target,result\na,c,weak\na,d,negative\n";
    for (text, cause, [old, new], counted) in [
        (two, "\"CoIP\"", ["CoIP", "result 2"], "ac+ ac- ad-"),
        (two, "\"note\"", ["CoIP", "CoIP note"], "ac+ ad-"),
        (gap, "\"CoIP\"", ["CoIP", "result 2"], "ac+ ad-"),
        (nd, "not detected", ["ND", "not detected"], "ac+ ad-"),
        (nd, "not done", ["ND", "not done"], "ac+"),
        (odd, "\"weak\"", ["weak", "positive"], "ac+ ad-"),
    ] {
        sandbox.write("lab.csv", text);
        refuses(&sandbox, "net.csv --tests lab.csv", cause);
        sandbox.write("lab.csv", text.replace(old, new));
        run(&sandbox, "net.csv --tests lab.csv");
        assert_eq!(tests(&sandbox), counted, "{text}");
    }
}

#[test]
fn no_result_is_passed_over_beside_those_that_are_read() {
    let sandbox = sandbox();
    for (rest, cause) in [
        (",Y2H\na,c,positive,\na,d,,1\na,e,,0", "\"Y2H\""),
        (",repeat\na,c,positive,Y", "\"repeat\""),
        (",Y2H\na,c,Y,weak\na,d,N,faint\na,e,N,negative", "\"Y2H\""),
        ("\na,c,Y\n,,N", "line 3: a name is missing"),
        ("\na,c,Y\nsource,target,result\ny,z,N", "no node \"y\""),
    ] {
        sandbox.write("lab.csv", format!("source,target,result{rest}\n"));
        refuses(&sandbox, "net.csv --tests lab.csv", cause);
    }
    sandbox.write("lab.csv", "source,target,result\na,c,Y\na,d,none\n");
    assert!(run(&sandbox, "net.csv --tests lab.csv").contains("1 cell such as \"none\""));
}

#[test]
fn verdicts_and_asked_pairs_are_read_like_tests() {
    let sandbox = sandbox();
    for text in [
        "source,target,verdict,Anna\na,c,,confirmed\na,b,,rejected\n",
        "source,target,verdict;\na,c,;Y\na,b,;N\n",
        "From;To;Verdict\na;c;Confirmed\nFrom;To;Verdict\na;b;Rejected\n",
    ] {
        sandbox.write("list.csv", text);
        run(&sandbox, "net.csv --verdicts list.csv --ask list.csv");
        assert_eq!(
            sandbox.read("out/verdicts.csv"),
            "source,target,verdict,note\na,b,rejected,\na,c,confirmed,\n"
        );
        assert_eq!(sandbox.csv("out/asked.csv").len(), 2, "{text}");
    }
    sandbox.write("list.csv", "source,target,verdict,Anna\na,c,,fine\n");
    refuses(&sandbox, "net.csv --verdicts list.csv", "\"Anna\"");
    sandbox.write("list.csv", "source,target\n");
    refuses(&sandbox, "net.csv --ask list.csv", "no pairs");
}

#[test]
fn netmends_own_files_without_a_verdict_give_none() {
    let sandbox = sandbox();
    run(&sandbox, "net.csv");
    for name in ["edges.csv", "verdicts.csv"] {
        sandbox.write("list.csv", sandbox.read(&format!("out/{name}")));
        run(&sandbox, "net.csv --verdicts list.csv");
        assert!(sandbox.csv("out/verdicts.csv").is_empty());
    }
}

#[test]
fn the_key_finds_a_pair_whose_names_a_spreadsheet_changed() {
    // Two become one date, two one number, and 007 becomes another node.
    let changes = [
        ("SEPT2", "2-Sep"),
        ("SEP2", "2-Sep"),
        ("MARCH1", "45352"),
        ("007", "7"),
        ("7", "7"),
        ("12345678901234567", "1.23E+16"),
        ("12345678901234568", "1.23E+16"),
        ("Müller", "MÃ¼ller"),
        ("Łódź", "?ód?"),
    ];
    let sandbox = Sandbox::new();
    let edges = changes
        .windows(2)
        .map(|two| format!("{},{}\n", two[0].0, two[1].0));
    sandbox.write(
        "net.csv",
        format!("source,target\n{}", edges.collect::<String>()),
    );
    run(&sandbox, "net.csv");
    let whole = filled(&pick(&sandbox, 28), &"+--".repeat(10));
    let change = |cell| {
        changes
            .iter()
            .find(|own| own.0 == cell)
            .map_or(cell, |own| own.1)
    };
    let save = |line| {
        str::split(line, ',')
            .map(change)
            .collect::<Vec<_>>()
            .join(";")
            + "\r\n"
    };
    let [expected, found] = [whole.clone(), whole.lines().map(save).collect()].map(|text| {
        sandbox.write("lab.csv", text);
        run(&sandbox, "net.csv --tests lab.csv");
        tests(&sandbox)
    });
    assert!(tally(&sandbox).iter().sum::<u64>() > 20);
    assert_eq!(found, expected);
}

#[test]
fn a_key_beside_another_pair_is_refused() {
    let sandbox = sandbox();
    run(&sandbox, "net.csv");
    let batch = filled(&pick(&sandbox, 1), "+");
    let row = batch.lines().nth(1).unwrap();
    sandbox.write("lab.csv", batch.replace(row, &format!("a,b{}", &row[3..])));
    refuses(&sandbox, "net.csv --tests lab.csv", "its key is that of");
}

#[test]
fn without_a_key_a_changed_name_is_restored_only_if_one_node_fits() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", "source,target\nMüller,x\nx,0042\nSEPT2,SEP2\n");
    sandbox.write("lab.csv", "source,target,result\nMÃ¼ller,42,positive\n");
    assert!(run(&sandbox, "net.csv --tests lab.csv").contains("Restored 2 names"));
    assert_eq!(tests(&sandbox), "Müller0042+");
    sandbox.write("lab.csv", "source,target,result\n2-Sep,x,positive\n");
    refuses(&sandbox, "net.csv --tests lab.csv", "a spreadsheet");
}
