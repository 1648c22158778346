"""Reading AIS files of any size.

``staging`` picks a reader (``delimited``, ``typed``, ``json_messages`` or ``nmea``), which yields batches of
``records``. ``headers``, ``recognition`` and ``values`` decide what a cell means; ``columns`` is the fast
route for sound rows. The ``sorter`` writes the records by ship into a ``store`` and learns the file's
``habits``. ``loading`` reads one ship's back, and applies the ``rules`` that judge single rows.
"""

from windfleet.readers.ais.loading import Wanted, load_staged
from windfleet.readers.ais.staging import StagedAis, read_ais, stage_ais

__all__ = ["StagedAis", "Wanted", "load_staged", "read_ais", "stage_ais"]
