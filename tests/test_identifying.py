"""Each kind of file is read rightly, or else the reader asks. The counts are model-labelled."""

import bz2
import gzip
import lzma
import re
import shlex
import sys

import pytest
from support import refusal, run, run_json

from verifier import InputError, LimitError, read_hypergraph
from verifier.formats import files

EDGES = "a b c\nb d\na d e\n"
COUNTS = ",moss,fern,sedge\np1,3,0,1\np2,0,2,0\np3,1,0,0\n"
HMETIS = "3 6\n1 2 3\n2 4\n1 4 5\n"
GMT = "SET_A\tfirst\tG1\tG2\tG3\nSET_B\tsecond\tG2\tG4\nSET_C\tthird\tG1\tG4\tG5\n"
GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>{}</graph></graphml>'
ABC = '<node id="a"/><node id="b"/><node id="c"/>'

# A file's name, its text, and its nodes, edges and incidences.
CLEAR = [
    ("counts.csv", '"","Bee A","Bee B","Moth C"\n"P one",12,0,3\n"P two",4,7,2\n', (2, 3, 28)),
    ("dense.csv", "species,A,B,C\nwren,12,3,1\nowl,4,1,1\n", (2, 3, 22)),
    ("write.table.txt", '"a" "b" "c"\n"x" 1 0 2\n"y" 0 3 0\n', (2, 3, 6)),
    ("sites.csv", "site,wren,robin,owl\n1,1,0,1\n2,1,1,0\n3,1,0,0\n4,0,1,1\n", (4, 3, 7)),
    ("numbered.csv", "id,1,2,3\n1,1,0,1\n2,1,1,0\n3,0,0,1\n4,0,1,1\n", (4, 3, 7)),
    ("margins.csv", "node,e1,e2,All\na,1,0,1\nb,1,1,2\nc,1,0,1\nAll,3,1,4\n", (3, 2, 4)),
    ("means.csv", ",a,b,c,Total,Mean\nx,1,0,2,3,1\ny,2,2,2,6,2\n", (2, 3, 9)),
    ("subtotals.csv", ",a,b\nx,1,0\ny,0,3\nSubtotal,1,3\nz,1,1\nTotal,2,4\n", (3, 2, 6)),
    ("pivot.csv", "node,e1,e2,All\na,2,0,2\nb,4,1,2.5\nAll,3,1,2.3\n", (2, 2, 7)),
    ("last.csv", "wren,robin,owl,site\n-,-,-,-\n1,0,1,1\n1,1,0,2\n1,0,0,3\n0,1,1,4\n", (4, 3, 7)),
    ("firms.csv", ",ann,bob\nShell,1,1\nEni,1,1\nTotal,0,1\n", (3, 2, 5)),
    (
        "hosts.csv",
        '"","Num. of hosts sampled","a","b","c"\n"x",120,1,0,0\n"y",30,2,5,0\n',
        (2, 3, 8),
    ),
    ("labels.csv", "name,family,N,S,E\nwren,small,1,0,1\nowl,large,0,1,1\n", (2, 3, 4)),
    ("visits.csv", "Site,Year,a,b\nA,2001,1,0\nA,2002,0,1\nB,2001,1,1\n", (3, 2, 4)),
    ("soil.csv", "plot,pH,elev_m,a,b\nA,5,1200,1,0\nB,6,1350,0,1\nC,7,900,1,1\n", (3, 2, 4)),
    (
        "otu.tsv",
        "# From biom\n#OTU ID\tS1\tS2\ttaxonomy\n11\t0.0\t5.0\tk; p\n25\t1.0\t0.0\tk\n",
        (2, 2, 6),
    ),
    ("footnote.csv", ",a,b,c\nx,1,,2\ny,,3,\nSource: field notes,,,\n", (2, 3, 6)),
    ("crosstab.csv", "edge,e1,e2,e3\nnode,,,\na,1,0,1\nb,1,1,0\n", (2, 3, 4)),
    ("plural.csv", "nodes,edges\na,e1\nb,e1\nb,e2\n", (2, 2, 3)),
    (
        "hypernetx.csv",
        ",edges,nodes,weight,misc_properties\n0,e1,a,1.0,{}\n1,e1,b,1.0,{}\n",
        (2, 1, 2),
    ),
    ("shuffled.csv", ",name,club\n7,1,1\n2,2,1\n4,2,2\n", (2, 2, 3)),
    ("id.csv", "id,group\nann,x\nbob,x\nbob,y\n", (2, 2, 3)),
    ("named.csv", 'id,group\n1,"ann,bob"\n2,"bob,cy,dee"\n', (4, 2, 5)),
    (
        "long.csv",
        '"","Var1","Var2","Freq"\n"1","a","p",2\n"2","b","p",0\n"3","a","q",1\n"4","b","q",3\n',
        (2, 2, 6),
    ),
    ("lists.csv", "edge,node\ne1,\"['a', 'b', 'c']\"\ne2,\"['b', 'd']\"\n", (4, 2, 5)),
    ("series.csv", ",0\ne1,\"['a', 'b', 'c']\"\ne2,\"['b', 'd']\"\n", (4, 2, 5)),
    ("papers.csv", "title,authors\nOne,Ann Lee; Bo Wu\nTwo,Bo Wu\n", (2, 2, 3)),
    ("bars.csv", "edge,node\ne1,a|b\ne2,c|d\n", (4, 2, 4)),
    ("weights.tsv", "1,2,3\t0.5\n2,4\t1.5\n3,4\t2\n", (4, 3, 7)),
    ("padded.csv", "0,1,2\n5,1,2.0\n2,4,\n", (4, 2, 5)),
    ("hash.csv", "node,edge\na,Bill # 1\nb,Bill # 2\nc,Bill # 2\nd,Bill # 1\n", (4, 2, 4)),
    ("numbers.csv", "node,edge\na,1 # 2\nb,1 # 3\n", (2, 2, 2)),
    ("tags.csv", "node,edge\n#ai,t1\n#ml,t1\nC#,t2\n", (3, 2, 3)),
    ("tweets.csv", "#ai,#ml\n#ai,#nlp,#x\n", (4, 2, 5)),
    ("breaks.csv", 'node,edge\n"a\nb",e1\nc,e1\n', (2, 1, 2)),
    ("arrows.csv", "metabolite,reaction\na,x -> y\nb,x -> y\nb,y -> z\n", (2, 2, 3)),
    ("networkx.txt", "0 1 {'weight': 4}\n1 2 {'weight': 5}\n2 3 {'weight': 4}\n", (4, 3, 6)),
    ("networkx.csv", "a,b,{}\nb,c,{}\nc,d,{}\n", (4, 3, 6)),
    ("labelled.txt", "e1: a b c\ne2: b d\ne3: a d e\n", (5, 3, 8)),
    ("letters.txt", "k b h\nx d w\ne l z\nh t f\n", (11, 4, 12)),
    ("triangles.txt", "0 1 2\n1 2 3\n0 2 3\n0 1 3\n", (4, 4, 12)),
    ("small.hgr", HMETIS + "% a closing comment\n", (6, 3, 8)),
    ("edge-weights.hgr", "2 4 1\n9 1 2\n7 2 3 4\n", (4, 2, 5)),
    ("node-weights.hgr", "2 3 10\n1 2\n2 3\n5\n6\n7\n", (3, 2, 4)),
    ("both.txt", "2 3 11\n9 1 2\n8 2 3\n5\n6\n7\n", (3, 2, 4)),
    ("small.hgf", "6 4\n1=true 2=true 3=true\n2=true 4=true\n\n1=true 4=true 5=true\n", (6, 4, 8)),
    ("comment.txt", '"""\nA note\n"""\n3 1\n1=2.5 3=1\n', (3, 1, 2)),
    ("sets.gmt", GMT, (5, 3, 8)),
    (
        "two.net",
        '% two modes\n*Vertices 5 3\n1 "a"\n4 "X"\n*Edges\n1 4\n2 4\n2 5\n3 5\n',
        (3, 2, 4),
    ),
    ("lists.net", "*Network x\n*Vertices 3\n*Arcslist\n1 2 3\n2 3\n", (3, 3, 6)),
    (
        "creator.gml",
        'Creator "x"\ngraph\n[\nnode [ id 0 ]\nnode [ id 1 ]\nedge [ source 0 target 1 ]\n]',
        (2, 1, 2),
    ),
    ("hyper.xml", GRAPHML.format(ABC + '<hyperedge><endpoint node="a"/></hyperedge>'), (3, 1, 1)),
    (
        "xgi.json",
        '{"node-data": {"1": {}, "9": {}}, "edge-dict": {"0": [1, 2], "1": [2]}}',
        (3, 2, 3),
    ),
    (
        "hgx.json",
        '[{"type": "node", "idx": 4}, {"type": "edge", "interaction": [1, 2]}]',
        (3, 1, 2),
    ),
    (
        "pattern.mtx",
        "%%MatrixMarket matrix coordinate pattern general\n3 2 3\n1 1\n2 1\n3 2\n",
        (3, 2, 3),
    ),
    ("stacked.csv", "species,site,0\na,p,2\na,q,0\nb,p,1\nb,q,3\n", (2, 2, 6)),
    ("melted.csv", "species,site,value\na,p,2\na,q,4\nb,p,1\nb,q,3\n", (2, 2, 10)),
    ("sorted.tsv", "node\tedge\n3\tann\tx\n1\tbob\tx\n2\tbob\ty\n", (2, 2, 3)),
    ("items.csv", "item,group\nmilk,dairy\nbrie,dairy\nbrie,french\n", (2, 2, 3)),
    ("titled.csv", "Exported,2020-01-01\ngene,pathway\nA1,p\nB2,p\nB2,q\n", (2, 2, 3)),
    ("out.counts", "% bip positive\n% 3 2 2\n1 1 3\n2 1 1\n2 2 1\n", (2, 2, 5)),
    ("out.weights", "% bip posweighted\n1 1 3\n2 1 0\n", (2, 1, 2)),
    ("out.dynamic", "% asym dynamic\n1 2 +1 100\n2 3 +1 101\n1 2 -1 102\n", (3, 1, 2)),
]

# The same, with the counts of each reading that must be offered.
DOUBTFUL = [
    (
        "bare.tsv",
        "4\t0\t2\t0\n0\t3\t0\t1\n1\t0\t0\t0\n0\t0\t5\t0\n0\t1\t0\t0\n",
        (5, 4, 17),
        (6, 5, 20),
    ),
    ("small.txt", "2 0 1\n0 3 1\n1 1 0\n0 2 4\n", (4, 3, 15), (5, 4, 12)),
    ("pandas.csv", "0,1,2\n1,0,1\n1,1,0\n1,0,0\n0,1,1\n0,0,1\n", (5, 3, 8), (3, 6, 18)),
    ("header.csv", "0,1,2\n7,0,0\n0,5,0\n0,0,9\n0,4,0\n", (4, 3, 25), (5, 3, 28)),
    ("savetxt.txt", "3.0e+00 1.0e+00 2.0e+00\n4.0e+00 5.0e+00 1.0e+00\n", (2, 3, 16), (5, 2, 6)),
    ("adjacency.csv", ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", (3, 2, 4), (3, 3, 4)),
    (
        "graph.mtx",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n",
        (3, 2, 4),
        (3, 3, 4),
    ),
    ("rain.csv", "plot,rain,a,b,c\nA,50,1,0,1\nB,60,0,1,0\nC,70,1,1,0\n", (3, 3, 5), (3, 4, 185)),
    ("traps.csv", "Trap,a,b\n12,3,0\n7,0,2\n31,1,0\n4,0,5\n", (4, 2, 11), (4, 3, 65)),
    ("triplets.csv", "i,j,x\n1,1,2\n2,1,1\n3,2,1\n", (3, 2, 4), (3, 3, 9)),
    ("hmetis.txt", HMETIS, (6, 3, 8), (6, 4, 10)),
    ("sets.txt", GMT, (5, 3, 8), (11, 3, 14)),
    ("treaties.csv", "Country,Treaty\nPeru,Kyoto\nChad,Kyoto\nPeru,Paris\n", (2, 2, 3), (6, 4, 8)),
    ("words.csv", "plant,site\nmilk,eggs\nrice,jam\n", (2, 2, 2), (6, 3, 6)),
    ("table.txt", "Var1 Var2 Freq\n1 A A 2\n2 B A 0\n3 A B 1\n4 B B 3\n", (2, 2, 6), (2, 4, 8)),
    ("signed.txt", "1 2 1\n2 3 -1\n3 4 1\n", (4, 3, 6), (5, 3, 9)),
    ("times.txt", "1 2 1082040961\n2 3 1082155839\n1 3 1082414391\n", (3, 3, 6), (6, 3, 9)),
]


def saved(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def described(path, flags=""):
    data = run_json("describe", path, *shlex.split(flags))
    return data["nodes"]["count"], data["edges"]["count"], data["incidences"]


def names(cases):
    return [case[0] for case in cases]


@pytest.mark.parametrize(("name", "text", "counts"), CLEAR, ids=names(CLEAR))
def test_a_clear_file_needs_no_flag(tmp_path, name, text, counts):
    assert described(saved(tmp_path, name, text)) == counts
    assert described(saved(tmp_path, name, "\ufeff" + text.replace("\n", "\r\n"))) == counts
    assert described(saved(tmp_path, name + ".gz", gzip.compress(text.encode()))) == counts


@pytest.mark.parametrize(("name", "text", "one", "other"), DOUBTFUL, ids=names(DOUBTFUL))
def test_a_question_gives_flags_that_do_what_it_says(tmp_path, name, text, one, other):
    path = saved(tmp_path, name, text)
    line = r"  (--format .*?): .*\((\d+) nodes?, (\d+) edges?, (\d+) incidences?\)"
    offered = {
        flags: tuple(map(int, counts))
        for flags, *counts in re.findall(line, refusal("describe", path))
    }
    assert {one, other} <= set(offered.values())
    assert {flags: described(path, flags) for flags in offered} == offered


@pytest.mark.parametrize(
    ("text", "as_edges", "flags", "other", "has_notice"),
    [
        ("1 2\n2 3\n3 1\n", (3, 3, 6), "--format pairs", (3, 3, 3), False),
        ("1 1\n2 1\n3 2\n", (3, 3, 6), "--format pairs", (3, 2, 3), True),
        ("12 3 1\n4 7 2\n", (6, 2, 6), "--format matrix", (2, 3, 29), False),
        ("9 3 3\n4 7 2\n", (5, 2, 6), "--format matrix", (2, 3, 28), True),
        ("0,1,2\n1,2,3\n2,4\n", (5, 3, 8), "--format edges --header", (4, 2, 5), False),
        ("0,1,2\n5,6,7\n6,8,\n", (7, 3, 8), "--format edges --header", (4, 2, 5), True),
    ],
)
def test_edges_with_another_files_shape_name_it(tmp_path, text, as_edges, flags, other, has_notice):
    path = saved(tmp_path, "data.txt", text)
    result = run("describe", path)
    assert described(path) == as_edges
    assert re.search(f"could also be [^.]*{flags}", " ".join(result.stdout.split()))
    assert (flags in " ".join(result.stderr.split())) == has_notice
    assert described(path, flags) == other
    assert "could also" not in run("describe", path, "--format", "edges").stdout


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("item milk group\nmilk item group\n", ["item milk group", "milk item group"]),
        ("jam tea\nitem group\ntea item\n", ["jam tea", "item group", "tea item"]),
        ("sources head\nhead jam tea\n", ["sources head", "head jam tea"]),
        ("a,b\n#b,c\nb,d # check this\n", ["a b", "b d"]),
        ("source,target\na,b,0.5\nb,c,1.5\n", ["a b", "b c"]),
        ("members\n0 1\n1 2\n2 3\n", ["0 1", "1 2", "2 3"]),
        ("0 1 2\n1 2 1.0\n2 3 0.5\n", ["0 1", "1 2", "2 3"]),
        ("Contacts in March\n1 2 4\n2 3 4\n1 2 3\n", ["1 2 4", "2 3 4", "1 2 3"]),
        ("[1, 2, 4]\n[1, 3, 4]\n[2, 3, 5]\n", ["1 2 4", "1 3 4", "2 3 5"]),
        ("node,edge\na,e,0.5\nb,e,0.5\n", ["a b"]),
        ("author,company,paper\na,x,p\nb,y,p\n", ["a b"]),
        (",A,B,C\na,1,0,1\nb,1,1,0\nc,0,0,1\n", ["a b", "b", "a c"]),
        (",p,q\ntotal,2,0\nb,0,1\n", ["total total", "b"]),
    ],
)
def test_typed_files_are_not_taken_for_what_they_resemble(tmp_path, text, edges):
    data = read_hypergraph(saved(tmp_path, "data.csv", text))
    assert data.to_json() == [edge.split() for edge in edges]


def test_a_hash_within_a_csv_edge_is_data(tmp_path):
    path = saved(tmp_path, "bills.csv", "a,Bill # 1\nTeam # B,a\n")
    assert read_hypergraph(path).to_json() == [["a", "Bill # 1"], ["Team # B", "a"]]


def test_a_question_in_python_gives_arguments(tmp_path):
    with pytest.raises(InputError, match=r'format="edges", columns=\["1", "2"\]: '):
        read_hypergraph(saved(tmp_path, "signed.txt", "1 2 1\n2 3 -1\n3 4 1\n"))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.hgr", "3 6\n1 2\n2 4\n", "promises 3 edges, but 2"),
        ("a.hgr", "1 2\n1 3\n", "line 2: hMETIS numbers the nodes from 1"),
        ("a.hgf", "3 2\n1=1\n", "promises 2 edges, but 1.*--format hgf"),
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n3 2 2\n1 1 1\n", "promises 2"),
        ("a.mtx", "3 2 1\n1 1\n", "expected %%MatrixMarket"),
        ("out.a", "% bip unweighted\n% 3 2 2\n1 1\n", "promises 3 lines"),
        ("a.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: expected the numbers of vertices"),
        ("a.net", "*Vertices 3 2\n*Edges\n1 2\n", "--format graph"),
        ("a.hgr", "0 99999999999\n", "past the limit"),
        ("a-simplices.txt", "1\n2\n", "nverts is missing"),
        ("a.csv", ",a,b,c,d\nx,1,0,1,2\ny,1,1,0,2\nz,0,0,1,1\n", "--totals"),
        ("a.csv", ",first,last,city\n0,Ann,Lee,Rome\n1,Bo,Wu,Oslo\n", "not clearly in any"),
        ("a.csv", "name,a,b,c\nann,P,A,P\nbob,A,P,A\n", "codes for 1 and 0"),
        ("a.txt", "This is a note on the data.\nIt was made in the field.\n", "sentences"),
        ("a.xml", GRAPHML.format('<hyperedge><endpoint node="q"/></hyperedge>'), "the id 'q'"),
        ("a.xml", '<?xml version="1.0"?>\n<gexf/>', "GEXF"),
        (
            "a.txt",
            "#make.py\n# GMT Sun Dec 20 18:00:00 2026\n# \n0 1 2\n1 2\n2\n",
            "adjacency list",
        ),
        ("a.graph", "3 2\n2\n1 3\n2\n", "METIS graph"),
        ("a.txt", "p edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("a.json", '{"nodes": [], "links": []}', "node-link"),
        ("a.csv", "version https://git-lfs.example/spec/v1\n", "Git LFS"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "old Excel"),
        ("a.npy", b"\x93NUMPY", "from_matrix"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_wrong_counts_and_foreign_formats_are_refused_by_name(tmp_path, name, content, words):
    assert re.search(words, refusal("describe", saved(tmp_path, name, content)))


def test_bensons_files_open_from_either_half(tmp_path):
    sizes = saved(tmp_path, "toy-nverts.txt", "3\n2\n")
    nodes = saved(tmp_path, "toy-simplices.txt.xz", lzma.compress(b"1\n2\n3\n2\n4\n"))
    for path in (sizes, nodes):
        assert read_hypergraph(path).named_edges == [("1", "2", "3"), ("2", "4")]
    assert "toy-simplices" in refusal("describe", saved(tmp_path, "toy-times.txt", "7\n8\n"))
    assert "promises 6" in refusal("describe", saved(tmp_path, "toy-nverts.txt", "3\n3\n"))


def test_a_dynamic_file_is_played_in_order_of_time(tmp_path):
    path = saved(tmp_path, "out.x", "% sym dynamic\n2 1 -1 7\n1 2 +1 5\n2 3 -1 1\n2 3 +1 2\n")
    assert read_hypergraph(path).named_edges == [("2", "3")]


def test_describe_shows_how_the_file_was_read(tmp_path):
    output = " ".join(run("describe", saved(tmp_path, "sets.gmt", GMT)).stdout.split())
    assert "GMT gene sets (--format gmt), since its name ends in .gmt" in output
    assert "SET_A: {G1,G2,G3} SET_B: {G2,G4}" in output


@pytest.mark.parametrize(
    "command",
    ["sample --steps 5 --seed 1", "mixing --runs 2 --steps 20", "chain", "explore"],
)
@pytest.mark.parametrize("text", [COUNTS, COUNTS.replace("3,0,1", "0.5,0,1")])
def test_counts_are_refused_with_the_flag_that_reads_them(tmp_path, command, text):
    path = saved(tmp_path, "plots.csv", text)
    assert "--presence" in refusal(command, path, "--space", "H_m")
    assert run(command, path, "--space", "H_m", "--presence").exit_code in (0, 1)
    assert described(path, "--presence") == (3, 3, 4)


def test_signs_of_cover_and_gaps_under_presence(tmp_path):
    path = saved(tmp_path, "plots.csv", "Species;1;2;3\nPoa;+;.;2a\nCarex;r;0,5;NA\n")
    edges = [("Poa", "Carex"), ("Carex",), ("Poa",)]
    assert read_hypergraph(path, presence=True).named_edges == edges


@pytest.mark.parametrize("packing", [gzip, bz2, lzma])
def test_the_limit_is_on_the_unpacked_size(tmp_path, monkeypatch, packing):
    assert described(saved(tmp_path, "edges", packing.compress(EDGES.encode()))) == (5, 3, 8)
    assert "damaged" in refusal("describe", saved(tmp_path, "cut", packing.compress(b"a b")[:-5]))
    monkeypatch.setattr(files, "MAX_BYTES", 2**20)
    # The end is cut off, which a reader that unpacked it all would report instead.
    path = saved(tmp_path, "big", (packing.compress(b"a" * 2**20) * 20)[:-5])
    with pytest.raises(LimitError, match="unpacks to more than the limit of 1 MiB"):
        read_hypergraph(path)


def test_workbooks(tmp_path, monkeypatch):
    import openpyxl

    book, path = openpyxl.Workbook(), tmp_path / "plots.xlsx"
    rows = [
        ["Survey of 2019"],
        [],
        [None, 2001, 2002, 2003],
        ["moss", 3, None, 1],
        ["fern", 0, 2, 0],
    ]
    for row in rows:
        book.active.append(row)
    book.save(path)
    data = read_hypergraph(path, presence=True)
    assert data.named_edges == [("moss",), ("fern",), ("moss",)]
    assert data.edge_names == ("2001", "2002", "2003")
    book.active["C4"] = "=1+1"  # never computed, so it has no value
    book.create_sheet("Clubs").append(["ann", "bob"])
    book.save(path)
    assert "--sheet: 'Sheet', 'Clubs'" in refusal("describe", path)
    assert "'=1+1'" in refusal("describe", path, "--sheet", "Sheet")
    assert described(path, "--sheet Clubs") == (2, 1, 2)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "pip install openpyxl" in refusal("describe", path)


@pytest.mark.parametrize("command", ["sample", "chain", "explore"])
def test_counts_that_make_multi_edges_get_the_flag_named(command, tmp_path):
    (path := tmp_path / "out.calls").write_text("% sym positive\n1 2 3\n2 3 1\n3 4 1\n")
    assert "--presence" in refusal(f"{command} --space H", path).splitlines()[-1]
    assert run(f"{command} --space H --presence", path).exit_code == 0
