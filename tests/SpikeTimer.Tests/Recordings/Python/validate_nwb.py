"""Validates NWB files with HDMF, as PyNWB does, against the published schema that PyNWB cached in another file.

Usage: python3 validate_nwb.py FILE_WITH_SCHEMA FILE...
"""
import json
import sys

import h5py
from hdmf.backends.hdf5 import HDF5IO
from hdmf.backends.hdf5.h5_utils import H5SpecReader
from hdmf.build import BuildManager, TypeMap
from hdmf.spec import NamespaceCatalog
from hdmf.validate import ValidatorMap


class SchemaReader(H5SpecReader):
    """NWB's schema says neurodata_type where HDMF's says data_type."""

    def read_spec(self, spec_path):
        return json.loads(json.dumps(super().read_spec(spec_path)).replace('"neurodata_type_', '"data_type_'))


def rename_types(builder):
    if "neurodata_type" in builder.attributes:
        builder.set_attribute("data_type", builder.attributes["neurodata_type"])
    for child in [*getattr(builder, "groups", {}).values(), *getattr(builder, "datasets", {}).values()]:
        rename_types(child)


catalog = NamespaceCatalog()
with h5py.File(sys.argv[1]) as file:
    for name in ["hdmf-common", "core"]:
        (schema,) = file["specifications"][name].values()
        catalog.load_namespaces("namespace", reader=SchemaReader(schema))

core = catalog.get_namespace("core")
for path in sys.argv[2:]:
    with HDF5IO(path, mode="r", manager=BuildManager(TypeMap(catalog))) as io:
        root = io.read_builder()
        rename_types(root)
        assert root.attributes["nwb_version"] == core.version
        print(*ValidatorMap(core).validate(root) or ["valid"], sep="\n")
