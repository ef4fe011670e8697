* The cheapest staffing of a day. A shift covers consecutive periods, so the
* matrix is totally unimodular and the optimum is in whole people.
NAME          ROSTER
ROWS
 N  wages
 G  morning
 G  noon
 G  evening
COLUMNS
    early     wages             96.5   morning              1
    early     noon                 1
    late      wages           104.25   noon                 1
    late      evening              1
    short     wages               60   noon                 1
RHS
    need      morning              4   noon                11
    need      evening              3
RANGES
    room      evening              2
BOUNDS
 UP staff     short                2
ENDATA
