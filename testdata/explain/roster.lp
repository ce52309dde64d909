\ Three nurses and two shifts. Each works one shift at most, and Cy no nights.
Minimize
 pay: 8 ann_day + 11 ann_night + 9 bo_day + 12 bo_night + 7 cy_day + 10 cy_night
Subject To
 day: ann_day + bo_day + cy_day >= 1
 night: ann_night + bo_night + cy_night >= 2
 senior_by_day: ann_day + bo_day >= 1
 ann_once: ann_day + ann_night <= 1
 bo_once: bo_day + bo_night <= 1
 cy_once: cy_day + cy_night <= 1
Bounds
 ann_day <= 1
 ann_night <= 1
 bo_day <= 1
 bo_night <= 1
 cy_day <= 1
 cy_night = 0
General
 ann_day ann_night bo_day bo_night cy_day cy_night
End
