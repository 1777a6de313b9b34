use crate::reading::{read, refuses};

fn graphml(keys: &str, direction: &str, body: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<graphml>{keys}<graph edgedefault='{direction}'>\n{body}</graph></graphml>"
    )
}

const ABC: &str = "<node id='a'/><node id='b'/><node id='c'/>";

#[test]
fn graphml_edges_have_their_own_direction() {
    let body =
        format!("<edge source='a' target='b' directed='true'/>{ABC}<edge source='b' target='c'/>");
    read(graphml("", "undirected", &body), "").is("graphml", 3, "a>b b>c c>b");
    let body = format!("{ABC}<edge source='a' target='b' directed='false'/>");
    read(graphml("", "directed", &body), "")
        .is("graphml", 3, "a-b")
        .without_warnings();
}

#[test]
fn graphml_attributes_give_counts_and_scores() {
    let keys = "<key id='k' for='edge' attr.name='n'><default>5</default></key><key id='j' for='edge' attr.name='X'/>";
    let body = format!("{ABC}<edge source='a' target='b'><data key='j'>2</data></edge>");
    read(graphml(keys, "undirected", &body), "").is("graphml", 3, "a-b:2/5");
    read(
        graphml(
            "<key id='j' for='edge' attr.name='q'/>",
            "undirected",
            &body.replace(">2<", "> 0.5 <"),
        ),
        "",
    )
    .is("graphml", 3, "a-b:0.5");
}

#[test]
fn labels_are_names_where_they_are_unique() {
    let with = |first: &str, second: &str| {
        let body = format!(
            "<node id='0'><data key='d'>{first}</data></node><node id='1'><data key='d'>{second}</data></node><edge source='0' target='1'/>"
        );
        read(
            graphml(
                "<key id='d' for='node' attr.name='name'/>",
                "undirected",
                &body,
            ),
            "",
        )
    };
    with("R&amp;D &#233;", "<![CDATA[<b>]]>").is("graphml", 2, "<b>-R&D é");
    with(
        "<y:Shape><y:NodeLabel>p<y:Model/></y:NodeLabel></y:Shape>",
        "<y:NodeLabel>r</y:NodeLabel>",
    )
    .is("graphml", 2, "p-r");
    with("twin", "twin")
        .is("graphml", 2, "0-1")
        .warns("\"twin\"");
}

#[test]
fn a_node_attribute_can_declare_two_kinds() {
    let with = |name: &str, target: &str| {
        let node = |id, kind| format!("node [ id {id} {name} {kind} ]\n");
        format!(
            "graph [ {}{}{} edge [ source 1 target {target} ] ]",
            node(1, 0),
            node(2, 1),
            node(3, 0)
        )
    };
    read(with("bipartite", "2"), "")
        .is("gml", 3, "1-2")
        .warns("2 left and 1 right");
    read(with("type", "2"), "").warns("two-mode");
    read(with("type", "3"), "").without_warnings();
    refuses(with("bipartite", "3"), "", &["line 4", "--one-mode"]);
    read(with("bipartite", "3"), "--one-mode").is("gml", 3, "1-3");
}

#[test]
fn nested_and_further_graphs_are_named() {
    let body = "<node id='g'><graph><node id='a'/><node id='b'/></graph></node><edge source='a' target='b'/></graph><graph><node id='a'/>";
    read(graphml("", "directed", body), "")
        .is("graphml", 3, "a>b")
        .warns("flattened")
        .warns("several graphs");
}

#[test]
fn gexf_has_labels_types_and_attributes() {
    let text = "<gexf xmlns='http://gexf.net/1.3'><graph defaultedgetype='directed'>
        <attributes class='edge'><attribute id='0' title='probability'><default>0.5</default></attribute></attributes>
        <nodes><node id='1' label='a'/><node id='2' label='b'/><node id='3' label='c'/><node id='4'/></nodes>
        <edges><edge source='1' target='2' weight='7'><attvalues><attvalue for='0' value='0.9'/></attvalues></edge>
        <edge source='2' target='3' type='mutual'/></edges></graph></gexf>";
    read(text, "").is("gexf", 4, "a>b:0.9 b>c:0.5 c>b:0.5");
}

#[test]
fn gml_has_comments_entities_and_nested_lists() {
    let text = "# saved\nCreator \"x [y]\"\nVersion 1\ngraph\n[ node[id 1 label \"A &amp; B\" graphics [ x 1.5 label \"no\" ]]
        node [ id \"two\" label \"Zo&#235; & co\" ] edge [ source \"two\" target 1 n 3 x 2 ] directed 1 ]";
    read(text, "").is("gml", 2, "Zoë & co>A & B:2/3");
}

#[test]
fn pajek_has_links_lists_and_matrices() {
    let read = |body: &str| {
        read(
            format!(
                "% note\n*Network n\n*Vertices 4\n1 \"a b\" 0.1 0.2\n2 c\n3 \"d\" ic Red\n{body}"
            ),
            "",
        )
    };
    read("*Arcs\n*Edges\n1 2 1 c Blue\n2 3\n")
        .is("pajek", 4, "a b-c c-d")
        .without_warnings();
    read("*arcslist\n1 2 3\n4\n").is("pajek", 4, "a b>c a b>d");
    read("*Edgeslist\n2 3 4\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n")
        .is("pajek", 4, "4-c c-d")
        .warns("first network");
    read("*Arcs :1 \"likes\"\n2 3\n*Arcs :2 \"helps\"\n3 4\n")
        .is("pajek", 4, "c>d d>4")
        .warns("2 relations");
    read("*Arcs\n1: 2 3 1\n2: 3 4 1\n")
        .is("pajek", 4, "c>d d>4")
        .warns("2 relations");
    read("*Matrix\n0 0 0 0\n0 0 1 0\n0 1 0 0 0\n0 0 0\n").is("pajek", 4, "c-d");
}

#[test]
fn pajek_has_two_mode_networks() {
    for body in ["*Edges\n1 3\n2 3\n", "*Matrix\n1\n1\n"] {
        read(format!("*Vertices 3 2\n{body}"), "")
            .is("pajek", 3, "1-3 2-3")
            .notes("Every possible pair");
    }
}

#[test]
fn dl_has_many_layouts() {
    for text in [
        "DL N=3\nLABELS:\na,b,c\nDATA:\n0 1 0\n1 0 1\n0 1 0\n",
        "dl n = 3, format = lowerhalf labels: a b c\ndata:\n0\n1 0\n0 1 0\n",
        "dl n=3 format=upperhalf diagonal=absent\nlabels:\n\"a\"\nb\nc\ndata: 1 0\n1\n",
        "dl n 3 format fullmatrix diagonal absent\nrow labels:\na b c\ncolumn labels:\na b c\ndata:\n1 0\n1 1\n0 1\n",
        "dl n=3\nlabels embedded\ndata:\n  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
        "dl n=3 format=nodelist1\nlabels embedded:\ndata:\na b\nB a c\nc b\n",
        "dl\nn=3\nlabels:\na\nb\nc\nformat=edgelist1\ndata:\n1 2\n2 1\n2 3 1\n3 2 1\n1 3 0\n",
    ] {
        println!("{text}");
        read(text, "").is("dl", 3, "a-b b-c").without_warnings();
    }
    read(
        "dl n=4 format=el1 labels embedded data:\nann bob 2\n\"cy d\" ann\n",
        "",
    )
    .is("dl", 4, "ann>bob cy d>ann");
    read(
        "dl nr=2, nc=1\nrow labels:\na b\ncol labels:\nz\ndata:\n1\n0\n",
        "",
    )
    .is("dl", 3, "a-z")
    .warns("two-mode");
    read("dl nr=2 nc=2 format=nodelist2\nrow labels embedded\ncolumn labels embedded\ndata:\na y z\nb z\n", "").is("dl", 4, "a-y a-z b-z");
    read("dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n", "").is("dl", 4, "left:1-right:1");
    read("DL,NL\nNL,BE\n", "").is("edgelist", 3, "BE-NL DL-NL");
}
