"""``python -m covclust.jobs RECIPE --log LOG``"""

import gc
import signal

if __name__ == "__main__":
    # Before the imports, which are most of a short job: Ctrl-C ends it quietly, and little is collected.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(200_000)
    from covclust.jobs.runner import main

    main()
    gc.freeze()
