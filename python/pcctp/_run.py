"""A finished run's results.h5, as docs/formats/results.md lays it out."""

import json
import os
from pathlib import Path
from typing import Any, Optional, Union

from ._errors import FileError, InputError, optional
from ._graph import Document, label_of, to_multigraph

NEWEST_FORMAT = 2

Record = dict[str, Any]


def _decoded(value: Any) -> Any:
    return value.decode(errors="replace") if isinstance(value, bytes) else value


class Run:
    """The results of `pcctp run` or `evaluate`, from their folder or their results.h5.

    It needs h5py; tables need pandas, and graphs NetworkX. `simulated` says whether any of the
    data was. The file is open only while it is being read.
    """

    def __init__(self, path: Union[str, "os.PathLike[str]"]) -> None:
        if Path(path, "variants.txt").is_file() and not Path(path, "results.h5").exists():
            raise InputError(f"{path} holds a sweep; give one of the folders in its variants/")
        self.path = Path(path, "results.h5") if Path(path).is_dir() else Path(path)
        with self._open() as file:
            if _decoded(file.attrs.get("format")) != "pcctp results":
                raise InputError(f"{self.path} does not hold pcctp's results")
            if file.attrs["format_version"] > NEWEST_FORMAT:
                raise InputError(f"{self.path} is of format {file.attrs['format_version']}, "
                                 "which needs a newer pcctp")
            self.simulated = bool(file.attrs["simulated"])

    def _open(self) -> Any:
        h5py = optional("h5py", "reading a run")
        try:
            return h5py.File(self.path, "r")
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno else error
            raise FileError(f"cannot read {self.path}: {reason}") from None

    def _dataset(self, file: Any, name: str, lake: Optional[int]) -> Any:
        group = file if lake is None else file.get(f"details/{lake}", {})
        present = [key for key in group if hasattr(group[key], "dtype")]
        if name not in present:
            owner = "the run" if lake is None else f"lake {lake}"
            raise InputError(f"{owner} has no {name!r}; it has {', '.join(present) or 'nothing'}")
        return group[name]

    def table(self, name: str, lake: Optional[int] = None) -> Any:
        """A pandas.DataFrame with text decoded: "outcomes", "instances", "lakes", "settings" and so
        on; or, given a lake's number, one of its own, such as "worlds" or "scenes". The index is
        the row's number, by which other tables refer to it."""
        pandas = optional("pandas", "a run's table")
        with self._open() as file:
            rows = self._dataset(file, name, lake)[:]
        if not rows.dtype.names:
            raise InputError(f"{name!r} is not a table")
        return pandas.DataFrame({
            column: list(map(_decoded, rows[column])) if rows[column].dtype.kind == "S"
            else rows[column] for column in rows.dtype.names})

    def mask(self, lake: int) -> tuple[Any, dict[str, Any]]:
        """A lake's water probability as a NumPy array, from north to south and NaN where unseen;
        and where it lies: `epsg`, `west_m`, `north_m`, `pixel_m`, and whether it is `simulated`."""
        with self._open() as file:
            mask = self._dataset(file, "mask", lake)
            return mask[:], {name: value.item() for name, value in mask.attrs.items()}

    def graph(self, instance: int) -> Any:
        """The networkx.MultiGraph of a row of "instances", as `pcctp export` would write it."""
        with self._open() as file:
            instances = file["instances"]
            if not 0 <= instance < len(instances):
                raise InputError(f"there is no instance {instance}; the run has {len(instances)}")
            row = instances[instance]
            if not row["has_graph"]:
                raise InputError(f"instance {instance} has no graph: {_decoded(row['reason'])}")
            document = StoredGraph(file[f"details/{row['lake']}"], row).document()
        return to_multigraph(document, [label_of(node["id"]) for node in document["nodes"]])


class StoredGraph:
    """One instance's rows of its lake's tables."""

    def __init__(self, details: Any, instance: Any) -> None:
        self._details, self._index = details, instance["index"]
        self._has_forecast = "has_forecast" in instance.dtype.names and instance["has_forecast"]
        self._chances = details["chances"]["p"].tolist() if "chances" in details else []

    def _records(self, name: str) -> list[Record]:
        if name not in self._details:
            return []
        rows = self._details[name][:]
        return [dict(zip(rows.dtype.names, map(_decoded, row)))
                for row in rows[rows["instance"] == self._index].tolist()]

    def _node(self, row: Record, has_positions: bool) -> Record:
        node = {"id": json.loads(row["id"]) if row["id_is_number"] else row["id"]}
        if row["name"]:
            node["name"] = row["name"]
        if has_positions:
            node["pos"] = [row["x_m"], row["y_m"]]
        return node

    def _links(self, ids: list[object]) -> list[Record]:
        points = self._details["points"][:] if "points" in self._details else None
        links = []
        for row in self._records("edges"):
            link = {"source": ids[row["u"]], "target": ids[row["v"]], "weight": row["length_m"]}
            if row["p_blocked"]:
                link["p"] = row["p_blocked"]
            if row["kind"] != "plain":
                link["kind"] = row["kind"]
            if points is not None and row["point_count"]:
                path = points[row["first_point"]:][:row["point_count"]]
                link["path"] = [list(point) for point in path.tolist()]
            links.append(link)
        return links

    def _add_causes(self, forecast: bool, links: list[Record]) -> dict[str, list[float]]:
        causes = {row["name"]: self._chances[row["first_chance"]:][:row["state_count"]]
                  for row in self._records("causes") if row["forecast"] == forecast}
        for row in self._records("edge_chances"):
            if row["forecast"] != forecast:
                continue
            link = links[row["edge"]]
            chances = link.setdefault("forecast", {"p": row["p_blocked"]}) if forecast else link
            if row["cause"] >= 0:
                chances["cause"], weights = list(causes.items())[row["cause"]]
                first = row["first_chance"]
                chances["p_given"] = self._chances[first:first + len(weights)]
        return causes

    def document(self) -> Document:
        (graph,) = self._records("graphs")
        nodes = [self._node(row, graph["has_positions"]) for row in self._records("nodes")]
        ids = [node["id"] for node in nodes]
        links = self._links(ids)
        causes = self._add_causes(False, links)
        attributes = {"pcctp_graph": 2 if causes or self._has_forecast else 1,
                      "start": ids[graph["start"]],
                      "targets": [ids[row["node"]] for row in self._records("targets")],
                      "simulated": bool(graph["simulated"])}
        if graph["epsg"]:
            attributes["epsg"] = graph["epsg"]
        if causes:
            attributes["causes"] = causes
        if self._has_forecast:
            attributes["forecast"] = {"causes": self._add_causes(True, links)}
        return {"graph": attributes, "nodes": nodes, "links": links}
