BEGIN TRANSACTION;
CREATE TABLE columns (name TEXT PRIMARY KEY);
INSERT INTO "columns" VALUES('cost');
CREATE TABLE runs (point TEXT, run INTEGER, rows TEXT, acosim_version TEXT, PRIMARY KEY (point, run));
INSERT INTO "runs" VALUES('{}',1,'[{"cost": 3226.718645686345}]','0.3.0');
INSERT INTO "runs" VALUES('{}',2,'[{"cost": 3101.6342991976608}]','0.3.0');
COMMIT;
