"""The parts of `problog_rs.dask`."""
