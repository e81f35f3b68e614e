# SPDX-License-Identifier: GPL-2.0-only
# Builds orn as contrib/orn in ns-3.35, with waf. Later releases use CMakeLists.txt.


def configure(conf):
    env = conf.env

    # What is found applies to orn alone, so that adding it does not rebuild ns-3.
    def check(store, **options):
        return conf.check_cxx(uselib_store=store, global_define=False, **options)

    check("ORN", header_name="boost/version.hpp")
    check("ORN", lib=["gsl", "gslcblas"])
    env.append_value("CXXFLAGS_ORN", "-std=c++17")
    glpk = check("ORN_GLPK", lib="glpk", mandatory=False)
    if glpk:
        env.append_value("DEFINES_ORN_GLPK", "ORN_HAVE_GLPK")
    conf.report_optional_feature("orn-glpk", "orn: linear programs", glpk, "GLPK not found")
    json = check("ORN_JSON", header_name="nlohmann/ordered_map.hpp", mandatory=False)
    if json:
        env.append_value("DEFINES_ORN_JSON", "ORN_HAVE_JSON")
    conf.report_optional_feature("orn-json", "orn: result files", json, "nlohmann-json not found")
    chakra = check("ORN_PROTOZERO", header_name="protozero/pbf_reader.hpp", mandatory=False)
    if chakra:
        env.append_value("DEFINES_ORN_PROTOZERO", "ORN_HAVE_PROTOZERO")
    conf.report_optional_feature("orn-chakra", "orn: Chakra traces", chakra, "protozero not found")
    zlib = check("ORN_ZLIB", header_name="zlib.h", lib="z", mandatory=False)
    if zlib:
        env.append_value("DEFINES_ORN_ZLIB", "ORN_HAVE_ZLIB")
    conf.report_optional_feature("orn-zlib", "orn: gzipped traces", zlib, "zlib not found")
    openmp = check(
        "ORN_OPENMP",
        msg="Checking for OpenMP",
        cxxflags="-fopenmp",
        linkflags="-fopenmp",
        mandatory=False,
    )
    conf.report_optional_feature("orn-openmp", "orn: threads", openmp, "OpenMP not found")
    env["ORN_USE"] = ["ORN", "ORN_GLPK", "ORN_JSON", "ORN_PROTOZERO", "ORN_ZLIB", "ORN_OPENMP", "MPI"]
    env["ORN_SCRIPT_MODULES"] = ["applications", "internet-apps", "flow-monitor", "config-store"]


def build(bld):
    modules = ["core", "network", "internet", "traffic-control", "point-to-point", "stats"]
    if bld.env["ENABLE_MPI"]:
        modules.append("mpi")
    module = bld.create_ns3_module("orn", modules)
    module.source = bld.path.ant_glob(["model/**/*.cc", "helper/**/*.cc"])
    module.use += bld.env["ORN_USE"]
    module.defines = [
        'ORN_VERSION="%s"' % bld.path.find_node("VERSION").read().strip(),
        'ORN_NS3_VERSION="%s"' % bld.srcnode.find_node("VERSION").read().strip(),
    ]

    headers = bld(features="ns3header")
    headers.module = "orn"
    headers.source = bld.path.find_node("cmake/public-headers.txt").read().split()

    tests = bld.create_ns3_module_test_library("orn")
    tests.source = bld.path.ant_glob("test/*-test-suite.cc")
    tests.use += ["ns3-" + name for name in bld.env["ORN_SCRIPT_MODULES"]] + bld.env["ORN_USE"]

    program = bld.create_ns3_program("orn-program", ["orn"])
    program.source = bld.path.ant_glob("utils/**/*.cc")
    program.use += bld.env["ORN_USE"]
    program.lib = ["dl"]
    program.defines = module.defines

    if bld.env["ENABLE_EXAMPLES"]:
        bld.recurse("examples")
