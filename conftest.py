import os
import tempfile
from importlib.util import find_spec

from hypothesis import HealthCheck, settings

# Whether a progress bar appears depends on the machine's speed, and nbval would count it as output.
os.environ["TQDM_DISABLE"] = "1"

# Tests run side by side, so each process gets one BLAS thread. Lessons' kernels inherit this.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"
os.environ["VECLIB_MAXIMUM_THREADS"] = "1"

collect_ignore = [] if find_spec("nbgrader") else ["relibook/publishing/nbgrader_steps.py"]

# The record of used seeds must not be the user's own.
_state = tempfile.TemporaryDirectory()
os.environ["XDG_STATE_HOME"] = _state.name

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
