"""Certificates for tests, and both checkers' verdicts on them."""

import contextlib
import io
import json
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.helpers.traces import labelled_edges
from tracer.render.exports.certificate import certificate
from tracer.standalone import check_certificate as small
from tracer.verify.certificate.checker import check_file
from tracer.verify.trace.checker import check_trace
from tracer.verify.trace.declaration import KnownGraph

VERDICTS = ["verified", "violated", "unreadable", "incomplete"]


def exported(trace, **options):
    return json.loads(
        b"".join(certificate(check_trace(io.BytesIO(trace)).dispatcher.state, **options))
    )


def without_hints(proof):
    """As version 0.1.0 writes it."""
    rows = [{k: v for k, v in row.items() if k != "hints"} for row in proof["inequalities"]]
    return {"hitting_set": proof["hitting_set"], "inequalities": rows}


def _bytes(proof):
    return proof if isinstance(proof, bytes) else json.dumps(proof, default=str).encode()


def by_large(instance, proof):
    known = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    return check_file(io.BytesIO(_bytes(proof)), graph=known)


def by_small(instance, proof):
    """The verdict, and the bound if there is one."""
    costs = zip(instance.labels, instance.costs, strict=True)
    graph = {
        "multigraph": True,
        "nodes": [{"id": v, "weight": str(cost)} for v, cost in costs],
        "edges": [{"source": u, "target": v} for u, v in labelled_edges(instance)],
    }
    out = io.StringIO()
    with TemporaryDirectory() as folder:
        Path(folder, "g.json").write_text(json.dumps(graph))
        Path(folder, "c.json").write_bytes(_bytes(proof))
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(out):
            status = small.main([f"{folder}/c.json", f"{folder}/g.json"])
    return VERDICTS[status], Fraction(out.getvalue().split()[-1]) if status in (0, 3) else None


def by_both(instance, proof):
    """The large checker's report, once the small one has agreed."""
    report = by_large(instance, proof)
    bound = report.lower_bound if report.verdict in ("verified", "incomplete") else None
    assert by_small(instance, proof) == (report.verdict, bound)
    return report
