"""Every kernel that the tests start runs this first, so the notebooks get Binder's 1 GB."""

import os as _os
import sys as _sys

if __name__ == "__main__":
    _os.environ["TQDM_DISABLE"] = "1"  # whether a progress bar appears depends on the machine
if __name__ == "__main__" and _sys.platform == "linux":
    import resource as _resource

    _os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each thread reserves memory that it never uses
    _resource.setrlimit(_resource.RLIMIT_DATA, (10**9, 10**9))
