"""Random graphs, saved by the real writers under varied options and labels.

Each writer saves to a path, and returns the graph that the file stands for.
Where the file has no labels, or those of two sides clash, they are as in docs/graph-files.md.
"""

import csv
import json
import re
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd

WORDS = """ant bee cat dog elk fox gnu hen ibis jay koi lynx moth newt owl pig quail ram seal toad
    urchin vole wasp yak zebra adder bison crab dove eel""".split()
LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "large": lambda v: 1000 + 37 * v,
    "letters": lambda v: chr(97 + v),
    "serial": lambda v: f"n{v}",
    "words": WORDS.__getitem__,
    "accents": lambda v: f"{WORDS[v].title()}é",
    "hashtags": lambda v: f"#{WORDS[v]}",
    "some hashtags": lambda v: f"#{WORDS[v]}" if v % 3 == 0 else WORDS[v],
    "spaces": lambda v: f"{WORDS[v].title()} {v if v % 2 else 'Street'}",
    "commas": lambda v: f"{WORDS[v].title()}, {WORDS[-v]}",
    "tuples": lambda v: (v // 4, v % 4),
}
NUMBERS = ["from 0", "from 1", "large"]
PLAIN = [*NUMBERS, "letters", "serial", "words", "accents"]
NAMES = [
    ("source", "target"),
    ("from", "to"),
    ("u", "v"),
    ("Node A", "Node B"),
    ("protein1", "protein2"),
    ("from_bus", "to_bus"),
    ("employee", "manager"),
    ("V1", "V2"),
]


def random_graph(rng, labels, *, multi=False):
    """Return a graph whose components have at least three vertices, in one of the label styles."""
    while True:
        order = rng.randint(4, 14)
        graph = nx.MultiGraph(nx.gnm_random_graph(order, rng.randint(order, 2 * order + 2), rng))
        if min(map(len, nx.connected_components(graph))) > 2:
            break
    repeats = rng.randint(0, 2)
    if multi:
        graph.add_edges_from(rng.sample(list(graph.edges()), repeats))
    graph = nx.relabel_nodes(graph, LABELS[rng.choice(labels)])
    return graph if multi else nx.Graph(graph)


def _edges(rng, graph):
    """Return the edges, either as they are or shuffled and with random directions."""
    edges = [edge[:: rng.choice((1, -1))] for edge in graph.edges()]
    return rng.choice([list(graph.edges()), rng.sample(edges, len(edges))])


def _value(rng):
    """Return a function that draws the values of edges: integers, decimals or all ones."""
    return rng.choice([lambda: rng.randint(1, 9), lambda: round(rng.random() * 9, 2), lambda: 1])


def networkx_edges(rng, path):
    delimiter = rng.choice(" ,\t;")
    styles = [*PLAIN, "tuples", "hashtags"]
    if delimiter != " ":
        styles.append("spaces")
    graph = random_graph(rng, styles, multi=True)
    value = _value(rng)
    for *_, data in graph.edges(data=True):
        data.update(weight=value(), **({"colour": "dark red"} if len(graph) % 2 else {}))
    nx.write_edgelist(graph, path, delimiter=delimiter, data=rng.choice([False, True, ["weight"]]))
    return graph


def networkx_adjacency(rng, path):
    graph = random_graph(rng, PLAIN, multi=True)
    delimiter = rng.choice(" ,\t")
    if rng.random() < 0.5:
        nx.write_adjlist(graph, path, delimiter=delimiter)
    else:
        both = rng.choice([graph, graph.to_directed()])
        path.write_text("\n".join(nx.generate_adjlist(both, delimiter)), encoding="utf-8")
    return graph


def networkx_named(rng, path):
    graph = nx.relabel_nodes(random_graph(rng, list(LABELS), multi=True), str)
    as_json = [lambda g: nx.node_link_data(g, edges="links"), nx.cytoscape_data]
    write = rng.choice([nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek, *as_json])
    if write in as_json:
        path.write_text(json.dumps(write(graph), indent=rng.choice([None, 1])))
    else:
        write(graph, path)
    return graph


def _frame(rng, graph):
    frame = pd.DataFrame(_edges(rng, graph), columns=rng.choice(NAMES))
    if rng.random() < 0.5:
        value = _value(rng)
        frame[rng.choice(["weight", "length", "km"])] = [value() for _ in frame.index]
    return frame


def pandas_edges(rng, path):
    graph = random_graph(rng, list(LABELS), multi=True)
    frame = _frame(rng, graph)
    index, sep = rng.random() < 0.5, rng.choice(",;\t| ")
    if rng.random() < 0.2 and not index:
        frame.insert(0, rng.choice(["id", "edge_id"]), frame.index + rng.choice([0, 1, 500]))
    header = rng.random() < 0.8 or (frame.shape[1] + index > 3)
    if sep == " " and frame.columns[-1] == "manager":
        header = False  # Nothing tells such a header from an edge.
    label = rng.choice([None, False, "index"]) if sep != " " else False
    quoting = csv.QUOTE_NONNUMERIC if label is False else csv.QUOTE_MINIMAL
    frame.to_csv(path, sep=sep, index=index, header=header, index_label=label, quoting=quoting)
    return graph


def pandas_without_names(rng, path):
    """Save with pandas' default header. Above numbers, only an index tells `0,1` from an edge."""
    graph = random_graph(rng, list(LABELS))
    numbers = isinstance(next(iter(graph)), int)
    pd.DataFrame(_edges(rng, graph)).to_csv(path, index=numbers or rng.random() < 0.5)
    return graph


def pandas_records(rng, path):
    graph = random_graph(rng, PLAIN, multi=True)
    pd.DataFrame(_edges(rng, graph), columns=rng.choice(NAMES[:6])).to_json(path, orient="records")
    return graph


def pandas_matrix(rng, path):
    graph = random_graph(rng, list(LABELS)[:-1])
    value = _value(rng)
    nx.set_edge_attributes(graph, {edge: value() or 1 for edge in graph.edges}, "weight")
    frame = nx.to_pandas_adjacency(graph)
    frame = rng.choice([frame, frame > 0, (frame > 0).astype(int)])
    index, header = rng.choice([(True, True), (True, True), (False, True), (True, False)])
    frame.to_csv(path, sep=rng.choice(",;\t"), index=index, header=header)
    return graph


def pandas_two_mode(rng, path):
    rows, columns = rng.sample(range(3, 9), 2)
    named = rng.random() < 0.7
    left = WORDS[:rows] if named else range(rows)
    right = [f"E{j + 1}" for j in range(columns)] if named else range(columns)
    cells = [[int(rng.random() < 0.6) for _ in right] for _ in left]
    pd.DataFrame(cells, left, right).rename_axis(rng.choice([None, "name"])).to_csv(path)
    if not named:
        left, right = [f"L{v}" for v in left], [f"R{v}" for v in right]
    graph = nx.empty_graph([*left, *right])
    graph.add_edges_from((left[i], right[j]) for i, j in zip(*np.nonzero(cells), strict=True))
    return graph


def numpy_matrix(rng, path):
    graph = random_graph(rng, ["from 0"])
    value = _value(rng)
    nx.set_edge_attributes(graph, {edge: value() + 1 for edge in graph.edges}, "weight")
    matrix = nx.to_numpy_array(graph, sorted(graph), weight=rng.choice([None, "weight"]))
    matrix = np.triu(matrix) if rng.random() < 0.2 else matrix
    np.savetxt(path, matrix, rng.choice(["%.18e", "%d", "%g"]), rng.choice(" ,\t"))
    return graph


def numpy_edges(rng, path):
    graph = random_graph(rng, NUMBERS, multi=True)
    array, header = np.array(_edges(rng, graph)), rng.choice(["", "source target", "my graph"])
    np.savetxt(path, array, "%d", rng.choice(" ,\t"), header=header)
    return graph


def csv_module(rng, path):
    graph = random_graph(rng, list(LABELS), multi=True)
    value = _value(rng)
    options = {"delimiter": rng.choice(",;\t"), "quoting": rng.choice([0, 1, 2])}
    more = rng.choice([list, lambda: [value()], lambda: ["road", value()]])
    with path.open("w", newline="", encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16"])) as file:
        writer = csv.writer(file, **options)
        if rng.random() < 0.5:
            writer.writerow([*rng.choice(NAMES), *["kind", "weight"][2 - len(more()) :]])
        writer.writerows([*edge, *more()] for edge in _edges(rng, graph))
    return graph


def workbook(rng, path):
    graph = random_graph(rng, list(LABELS)[:-1], multi=True)
    book = openpyxl.Workbook()
    sheet = rng.choice([book.active, book.create_sheet("Edges")])
    top, left = rng.choice([(1, 1), (1, 1), (3, 2)])
    header = rng.choice(NAMES[:6])
    rows = [header] if rng.random() < 0.7 else []
    rows += _edges(rng, graph)
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.cell(top + i, left + j, cell)
    book.save(path)
    return graph


def archive(rng, path):
    inner = path.with_name("inner")
    graph = rng.choice([networkx_edges, csv_module, workbook])(rng, inner)
    readme = path.with_name("README")
    readme.write_text("About these data\n")
    if rng.random() < 0.5:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
            packed.write(readme, "README.txt")
            packed.write(inner, "data/network")
    else:
        with tarfile.open(path, rng.choice(["w", "w:gz", "w:xz"])) as packed:
            packed.add(readme, "data/README")
            packed.add(inner, "data/network")
    return graph


def keyed_edges(rng, path):
    """Save each edge after a name of its own, as tables of power lines do."""
    graph = random_graph(rng, PLAIN, multi=True)
    frame = _frame(rng, graph)
    frame.columns = [*rng.choice([("bus0", "bus1"), ("home", "away")]), *frame.columns[2:]]
    key = rng.choice(["L{}", "line {}", "90{}0"])
    frame.insert(0, rng.choice(["name", "line"]), [key.format(i) for i in frame.index])
    frame.to_csv(path, index=False)
    return graph


def costs_then_matrix(rng, path):
    graph = random_graph(rng, ["from 0"])
    costs = [rng.randint(20, 120) for _ in graph]
    top = f"{len(graph)}\n" + rng.choice(" \n").join(map(str, costs))
    np.savetxt(path, nx.to_numpy_array(graph, sorted(graph)), "%d", header=top, comments="")
    nx.set_node_attributes(graph, dict(enumerate(costs)), "weight")
    return graph


def counts_then_edges(rng, path):
    graph = random_graph(rng, ["large", "words"], multi=True)
    counts = f"{len(graph)} {graph.size()}"
    np.savetxt(path, _edges(rng, graph), "%s", header=counts, comments="")
    return graph


def edge_index(rng, path):
    graph = random_graph(rng, NUMBERS)
    array = np.array(rng.choice([_edges(rng, graph), list(graph.to_directed().edges)])).T
    if rng.random() < 0.5:
        np.savetxt(path, array, rng.choice(["%d", "%.18e"]), rng.choice(" ,\t"))
    else:
        pd.DataFrame(array).to_csv(path, index=rng.random() < 0.5)
    return graph


def escaped_quotes(rng, path):
    graph = nx.relabel_nodes(random_graph(rng, ["words", "commas"]), lambda v: f'{v} "{v}"')
    options = {"doublequote": False, "escapechar": "\\", "quoting": csv.QUOTE_ALL}
    frame = pd.DataFrame(_edges(rng, graph), columns=rng.choice(NAMES[:6]))
    frame.to_csv(path, sep=rng.choice(",;\t"), index=False, **options)
    return graph


def prefixed_workbook(rng, path):
    """Save numbers like 1.125 as labels, in XML whose elements have a prefix."""
    graph = nx.relabel_nodes(random_graph(rng, ["from 1"]), lambda v: v + 0.125)
    inner = path.with_name("inner.xlsx")
    pd.DataFrame(_edges(rng, graph), columns=NAMES[0]).to_excel(inner, index=False)
    with zipfile.ZipFile(inner) as plain, zipfile.ZipFile(path, "w") as prefixed:
        for name in plain.namelist():
            data = plain.read(name)
            if "worksheets/" in name:
                data = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", data).replace(b"xmlns=", b"xmlns:x=")
            prefixed.writestr(name, data)
    return graph


WRITERS = [
    keyed_edges,
    costs_then_matrix,
    counts_then_edges,
    edge_index,
    escaped_quotes,
    prefixed_workbook,
    networkx_edges,
    networkx_adjacency,
    networkx_named,
    pandas_edges,
    pandas_without_names,
    pandas_records,
    pandas_matrix,
    pandas_two_mode,
    numpy_matrix,
    numpy_edges,
    csv_module,
    workbook,
    archive,
]
