BEGIN TRANSACTION;
CREATE TABLE columns (name TEXT PRIMARY KEY);
INSERT INTO "columns" VALUES('cost');
INSERT INTO "columns" VALUES('ran');
CREATE TABLE runs (point TEXT, run INTEGER, rows TEXT, acosim_version TEXT, PRIMARY KEY (point, run));
INSERT INTO "runs" VALUES('{}',1,'[{"cost": 345.1256083643093, "ran": "as"}]','0.3.0');
INSERT INTO "runs" VALUES('{}',2,'[{"cost": 345.1256083643093, "ran": "as"}]','0.3.0');
COMMIT;
