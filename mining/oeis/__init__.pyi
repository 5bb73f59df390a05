from .checking import check as check
from .drafting import draft as draft
from .dump import sync as sync
from .matching import Match as Match
from .search import lookup as lookup
