BEGIN TRANSACTION;
CREATE TABLE columns (name TEXT PRIMARY KEY);
INSERT INTO "columns" VALUES('ran');
INSERT INTO "columns" VALUES('cost');
CREATE TABLE runs (point TEXT, run INTEGER, rows TEXT, acosim_version TEXT, PRIMARY KEY (point, run));
INSERT INTO "runs" VALUES('{}',1,'[{"cost": 353.6801813029026, "ran": "acs"}]','0.3.0');
INSERT INTO "runs" VALUES('{}',2,'[{"cost": 353.6801813029026, "ran": "acs"}]','0.3.0');
COMMIT;
