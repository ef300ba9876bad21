BEGIN TRANSACTION;
CREATE TABLE "account_emailaddress" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "verified" bool NOT NULL, "primary" bool NOT NULL, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "email" varchar(254) NOT NULL);
INSERT INTO "account_emailaddress" VALUES(1,1,1,1,'owner@example.org');
CREATE TABLE "account_emailconfirmation" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "created" datetime NOT NULL, "sent" datetime NULL, "key" varchar(64) NOT NULL UNIQUE, "email_address_id" integer NOT NULL REFERENCES "account_emailaddress" ("id") DEFERRABLE INITIALLY DEFERRED);
CREATE TABLE "accounts_apitoken" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "name" varchar(100) NOT NULL, "hash" varchar(64) NOT NULL UNIQUE, "created_at" datetime NOT NULL, "last_used_at" datetime NULL, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "accounts_apitoken" VALUES(1,'A script','309d74dc5335c6504cd64dfa9fe15182bbd6f502f24b0d68d770e87829fc6c98','2026-12-19 18:30:35.045159',NULL,1);
CREATE TABLE "accounts_user" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "password" varchar(128) NOT NULL, "last_login" datetime NULL, "is_superuser" bool NOT NULL, "username" varchar(150) NOT NULL UNIQUE, "first_name" varchar(150) NOT NULL, "last_name" varchar(150) NOT NULL, "email" varchar(254) NOT NULL, "is_staff" bool NOT NULL, "is_active" bool NOT NULL, "date_joined" datetime NOT NULL, "digest" varchar(6) NOT NULL, "digest_sent_at" datetime NULL);
INSERT INTO "accounts_user" VALUES(1,'pbkdf2_sha256$1000000$SN892cH4f4Igj4BbipfsUY$vNAmmi4VMRlyQSbHgLeYgvA3PQgiqN3KIioDlhFTOCc=',NULL,0,'owner','','','owner@example.org',0,1,'2026-12-19 18:30:34.224934','never',NULL);
INSERT INTO "accounts_user" VALUES(2,'pbkdf2_sha256$1000000$wl1SlT39fMdQ5ywqDyeRLh$uPvYRJ/5YS74oDytxhepW7J8vhA4mLYrVUBDPhe2ppk=',NULL,0,'author','','','author@example.org',0,1,'2026-12-19 18:30:34.434861','never',NULL);
INSERT INTO "accounts_user" VALUES(3,'pbkdf2_sha256$1000000$DS2HE7SWebZlC7zGvPLThT$ovwjntEkFlnKUjj/RMi9SfTvyxutR5g1Nf51xRvhCUg=',NULL,0,'voter','','','voter@example.org',0,1,'2026-12-19 18:30:34.639398','never',NULL);
INSERT INTO "accounts_user" VALUES(4,'pbkdf2_sha256$1000000$yK9UwTINfTfaBkMhwlWR3J$iqLnYSO9nd0WbDIrXWbGb+r4rA/4h0P6sZuwcXGEFgU=',NULL,0,'spammer','','','spammer@example.org',0,1,'2026-12-19 18:30:34.840145','never',NULL);
CREATE TABLE "accounts_user_groups" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "group_id" integer NOT NULL REFERENCES "auth_group" ("id") DEFERRABLE INITIALLY DEFERRED);
CREATE TABLE "accounts_user_user_permissions" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "permission_id" integer NOT NULL REFERENCES "auth_permission" ("id") DEFERRABLE INITIALLY DEFERRED);
CREATE TABLE "auth_group" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "name" varchar(150) NOT NULL UNIQUE);
CREATE TABLE "auth_group_permissions" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "group_id" integer NOT NULL REFERENCES "auth_group" ("id") DEFERRABLE INITIALLY DEFERRED, "permission_id" integer NOT NULL REFERENCES "auth_permission" ("id") DEFERRABLE INITIALLY DEFERRED);
CREATE TABLE "auth_permission" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "content_type_id" integer NOT NULL REFERENCES "django_content_type" ("id") DEFERRABLE INITIALLY DEFERRED, "codename" varchar(100) NOT NULL, "name" varchar(255) NOT NULL);
INSERT INTO "auth_permission" VALUES(1,1,'add_user','Can add user');
INSERT INTO "auth_permission" VALUES(2,1,'change_user','Can change user');
INSERT INTO "auth_permission" VALUES(3,1,'delete_user','Can delete user');
INSERT INTO "auth_permission" VALUES(4,1,'view_user','Can view user');
INSERT INTO "auth_permission" VALUES(5,2,'add_apitoken','Can add api token');
INSERT INTO "auth_permission" VALUES(6,2,'change_apitoken','Can change api token');
INSERT INTO "auth_permission" VALUES(7,2,'delete_apitoken','Can delete api token');
INSERT INTO "auth_permission" VALUES(8,2,'view_apitoken','Can view api token');
INSERT INTO "auth_permission" VALUES(9,3,'add_knowledgebase','Can add knowledge base');
INSERT INTO "auth_permission" VALUES(10,3,'change_knowledgebase','Can change knowledge base');
INSERT INTO "auth_permission" VALUES(11,3,'delete_knowledgebase','Can delete knowledge base');
INSERT INTO "auth_permission" VALUES(12,3,'view_knowledgebase','Can view knowledge base');
INSERT INTO "auth_permission" VALUES(13,4,'add_invitation','Can add invitation');
INSERT INTO "auth_permission" VALUES(14,4,'change_invitation','Can change invitation');
INSERT INTO "auth_permission" VALUES(15,4,'delete_invitation','Can delete invitation');
INSERT INTO "auth_permission" VALUES(16,4,'view_invitation','Can view invitation');
INSERT INTO "auth_permission" VALUES(17,5,'add_vocabularyversion','Can add vocabulary version');
INSERT INTO "auth_permission" VALUES(18,5,'change_vocabularyversion','Can change vocabulary version');
INSERT INTO "auth_permission" VALUES(19,5,'delete_vocabularyversion','Can delete vocabulary version');
INSERT INTO "auth_permission" VALUES(20,5,'view_vocabularyversion','Can view vocabulary version');
INSERT INTO "auth_permission" VALUES(21,6,'add_example','Can add example');
INSERT INTO "auth_permission" VALUES(22,6,'change_example','Can change example');
INSERT INTO "auth_permission" VALUES(23,6,'delete_example','Can delete example');
INSERT INTO "auth_permission" VALUES(24,6,'view_example','Can view example');
INSERT INTO "auth_permission" VALUES(25,7,'add_auditentry','Can add audit entry');
INSERT INTO "auth_permission" VALUES(26,7,'change_auditentry','Can change audit entry');
INSERT INTO "auth_permission" VALUES(27,7,'delete_auditentry','Can delete audit entry');
INSERT INTO "auth_permission" VALUES(28,7,'view_auditentry','Can view audit entry');
INSERT INTO "auth_permission" VALUES(29,8,'add_membership','Can add membership');
INSERT INTO "auth_permission" VALUES(30,8,'change_membership','Can change membership');
INSERT INTO "auth_permission" VALUES(31,8,'delete_membership','Can delete membership');
INSERT INTO "auth_permission" VALUES(32,8,'view_membership','Can view membership');
INSERT INTO "auth_permission" VALUES(33,9,'add_suspension','Can add suspension');
INSERT INTO "auth_permission" VALUES(34,9,'change_suspension','Can change suspension');
INSERT INTO "auth_permission" VALUES(35,9,'delete_suspension','Can delete suspension');
INSERT INTO "auth_permission" VALUES(36,9,'view_suspension','Can view suspension');
INSERT INTO "auth_permission" VALUES(37,10,'add_notification','Can add notification');
INSERT INTO "auth_permission" VALUES(38,10,'change_notification','Can change notification');
INSERT INTO "auth_permission" VALUES(39,10,'delete_notification','Can delete notification');
INSERT INTO "auth_permission" VALUES(40,10,'view_notification','Can view notification');
INSERT INTO "auth_permission" VALUES(41,11,'add_rule','Can add rule');
INSERT INTO "auth_permission" VALUES(42,11,'change_rule','Can change rule');
INSERT INTO "auth_permission" VALUES(43,11,'delete_rule','Can delete rule');
INSERT INTO "auth_permission" VALUES(44,11,'view_rule','Can view rule');
INSERT INTO "auth_permission" VALUES(45,12,'add_edit','Can add edit');
INSERT INTO "auth_permission" VALUES(46,12,'change_edit','Can change edit');
INSERT INTO "auth_permission" VALUES(47,12,'delete_edit','Can delete edit');
INSERT INTO "auth_permission" VALUES(48,12,'view_edit','Can view edit');
INSERT INTO "auth_permission" VALUES(49,13,'add_comment','Can add comment');
INSERT INTO "auth_permission" VALUES(50,13,'change_comment','Can change comment');
INSERT INTO "auth_permission" VALUES(51,13,'delete_comment','Can delete comment');
INSERT INTO "auth_permission" VALUES(52,13,'view_comment','Can view comment');
INSERT INTO "auth_permission" VALUES(53,14,'add_vote','Can add vote');
INSERT INTO "auth_permission" VALUES(54,14,'change_vote','Can change vote');
INSERT INTO "auth_permission" VALUES(55,14,'delete_vote','Can delete vote');
INSERT INTO "auth_permission" VALUES(56,14,'view_vote','Can view vote');
INSERT INTO "auth_permission" VALUES(57,15,'add_explanation','Can add explanation');
INSERT INTO "auth_permission" VALUES(58,15,'change_explanation','Can change explanation');
INSERT INTO "auth_permission" VALUES(59,15,'delete_explanation','Can delete explanation');
INSERT INTO "auth_permission" VALUES(60,15,'view_explanation','Can view explanation');
INSERT INTO "auth_permission" VALUES(61,16,'add_mergestate','Can add merge state');
INSERT INTO "auth_permission" VALUES(62,16,'change_mergestate','Can change merge state');
INSERT INTO "auth_permission" VALUES(63,16,'delete_mergestate','Can delete merge state');
INSERT INTO "auth_permission" VALUES(64,16,'view_mergestate','Can view merge state');
INSERT INTO "auth_permission" VALUES(65,17,'add_cover','Can add cover');
INSERT INTO "auth_permission" VALUES(66,17,'change_cover','Can change cover');
INSERT INTO "auth_permission" VALUES(67,17,'delete_cover','Can delete cover');
INSERT INTO "auth_permission" VALUES(68,17,'view_cover','Can view cover');
INSERT INTO "auth_permission" VALUES(69,18,'add_merge','Can add merge');
INSERT INTO "auth_permission" VALUES(70,18,'change_merge','Can change merge');
INSERT INTO "auth_permission" VALUES(71,18,'delete_merge','Can delete merge');
INSERT INTO "auth_permission" VALUES(72,18,'view_merge','Can view merge');
INSERT INTO "auth_permission" VALUES(73,19,'add_verdict','Can add verdict');
INSERT INTO "auth_permission" VALUES(74,19,'change_verdict','Can change verdict');
INSERT INTO "auth_permission" VALUES(75,19,'delete_verdict','Can delete verdict');
INSERT INTO "auth_permission" VALUES(76,19,'view_verdict','Can view verdict');
INSERT INTO "auth_permission" VALUES(77,20,'add_release','Can add release');
INSERT INTO "auth_permission" VALUES(78,20,'change_release','Can change release');
INSERT INTO "auth_permission" VALUES(79,20,'delete_release','Can delete release');
INSERT INTO "auth_permission" VALUES(80,20,'view_release','Can view release');
INSERT INTO "auth_permission" VALUES(81,21,'add_releasedrule','Can add released rule');
INSERT INTO "auth_permission" VALUES(82,21,'change_releasedrule','Can change released rule');
INSERT INTO "auth_permission" VALUES(83,21,'delete_releasedrule','Can delete released rule');
INSERT INTO "auth_permission" VALUES(84,21,'view_releasedrule','Can view released rule');
INSERT INTO "auth_permission" VALUES(85,22,'add_suggestion','Can add suggestion');
INSERT INTO "auth_permission" VALUES(86,22,'change_suggestion','Can change suggestion');
INSERT INTO "auth_permission" VALUES(87,22,'delete_suggestion','Can delete suggestion');
INSERT INTO "auth_permission" VALUES(88,22,'view_suggestion','Can view suggestion');
INSERT INTO "auth_permission" VALUES(89,23,'add_import','Can add import');
INSERT INTO "auth_permission" VALUES(90,23,'change_import','Can change import');
INSERT INTO "auth_permission" VALUES(91,23,'delete_import','Can delete import');
INSERT INTO "auth_permission" VALUES(92,23,'view_import','Can view import');
INSERT INTO "auth_permission" VALUES(93,24,'add_upload','Can add upload');
INSERT INTO "auth_permission" VALUES(94,24,'change_upload','Can change upload');
INSERT INTO "auth_permission" VALUES(95,24,'delete_upload','Can delete upload');
INSERT INTO "auth_permission" VALUES(96,24,'view_upload','Can view upload');
INSERT INTO "auth_permission" VALUES(97,25,'add_emailaddress','Can add email address');
INSERT INTO "auth_permission" VALUES(98,25,'change_emailaddress','Can change email address');
INSERT INTO "auth_permission" VALUES(99,25,'delete_emailaddress','Can delete email address');
INSERT INTO "auth_permission" VALUES(100,25,'view_emailaddress','Can view email address');
INSERT INTO "auth_permission" VALUES(101,26,'add_emailconfirmation','Can add email confirmation');
INSERT INTO "auth_permission" VALUES(102,26,'change_emailconfirmation','Can change email confirmation');
INSERT INTO "auth_permission" VALUES(103,26,'delete_emailconfirmation','Can delete email confirmation');
INSERT INTO "auth_permission" VALUES(104,26,'view_emailconfirmation','Can view email confirmation');
INSERT INTO "auth_permission" VALUES(105,27,'add_socialaccount','Can add social account');
INSERT INTO "auth_permission" VALUES(106,27,'change_socialaccount','Can change social account');
INSERT INTO "auth_permission" VALUES(107,27,'delete_socialaccount','Can delete social account');
INSERT INTO "auth_permission" VALUES(108,27,'view_socialaccount','Can view social account');
INSERT INTO "auth_permission" VALUES(109,28,'add_socialapp','Can add social application');
INSERT INTO "auth_permission" VALUES(110,28,'change_socialapp','Can change social application');
INSERT INTO "auth_permission" VALUES(111,28,'delete_socialapp','Can delete social application');
INSERT INTO "auth_permission" VALUES(112,28,'view_socialapp','Can view social application');
INSERT INTO "auth_permission" VALUES(113,29,'add_socialtoken','Can add social application token');
INSERT INTO "auth_permission" VALUES(114,29,'change_socialtoken','Can change social application token');
INSERT INTO "auth_permission" VALUES(115,29,'delete_socialtoken','Can delete social application token');
INSERT INTO "auth_permission" VALUES(116,29,'view_socialtoken','Can view social application token');
INSERT INTO "auth_permission" VALUES(117,30,'add_logentry','Can add log entry');
INSERT INTO "auth_permission" VALUES(118,30,'change_logentry','Can change log entry');
INSERT INTO "auth_permission" VALUES(119,30,'delete_logentry','Can delete log entry');
INSERT INTO "auth_permission" VALUES(120,30,'view_logentry','Can view log entry');
INSERT INTO "auth_permission" VALUES(121,31,'add_permission','Can add permission');
INSERT INTO "auth_permission" VALUES(122,31,'change_permission','Can change permission');
INSERT INTO "auth_permission" VALUES(123,31,'delete_permission','Can delete permission');
INSERT INTO "auth_permission" VALUES(124,31,'view_permission','Can view permission');
INSERT INTO "auth_permission" VALUES(125,32,'add_group','Can add group');
INSERT INTO "auth_permission" VALUES(126,32,'change_group','Can change group');
INSERT INTO "auth_permission" VALUES(127,32,'delete_group','Can delete group');
INSERT INTO "auth_permission" VALUES(128,32,'view_group','Can view group');
INSERT INTO "auth_permission" VALUES(129,33,'add_contenttype','Can add content type');
INSERT INTO "auth_permission" VALUES(130,33,'change_contenttype','Can change content type');
INSERT INTO "auth_permission" VALUES(131,33,'delete_contenttype','Can delete content type');
INSERT INTO "auth_permission" VALUES(132,33,'view_contenttype','Can view content type');
INSERT INTO "auth_permission" VALUES(133,34,'add_session','Can add session');
INSERT INTO "auth_permission" VALUES(134,34,'change_session','Can change session');
INSERT INTO "auth_permission" VALUES(135,34,'delete_session','Can delete session');
INSERT INTO "auth_permission" VALUES(136,34,'view_session','Can view session');
CREATE TABLE "django_admin_log" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "object_id" text NULL, "object_repr" varchar(200) NOT NULL, "action_flag" smallint unsigned NOT NULL CHECK ("action_flag" >= 0), "change_message" text NOT NULL, "content_type_id" integer NULL REFERENCES "django_content_type" ("id") DEFERRABLE INITIALLY DEFERRED, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "action_time" datetime NOT NULL);
CREATE TABLE "django_content_type" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "app_label" varchar(100) NOT NULL, "model" varchar(100) NOT NULL);
INSERT INTO "django_content_type" VALUES(1,'accounts','user');
INSERT INTO "django_content_type" VALUES(2,'accounts','apitoken');
INSERT INTO "django_content_type" VALUES(3,'knowledge','knowledgebase');
INSERT INTO "django_content_type" VALUES(4,'knowledge','invitation');
INSERT INTO "django_content_type" VALUES(5,'knowledge','vocabularyversion');
INSERT INTO "django_content_type" VALUES(6,'knowledge','example');
INSERT INTO "django_content_type" VALUES(7,'knowledge','auditentry');
INSERT INTO "django_content_type" VALUES(8,'knowledge','membership');
INSERT INTO "django_content_type" VALUES(9,'knowledge','suspension');
INSERT INTO "django_content_type" VALUES(10,'notifications','notification');
INSERT INTO "django_content_type" VALUES(11,'proposals','rule');
INSERT INTO "django_content_type" VALUES(12,'proposals','edit');
INSERT INTO "django_content_type" VALUES(13,'proposals','comment');
INSERT INTO "django_content_type" VALUES(14,'proposals','vote');
INSERT INTO "django_content_type" VALUES(15,'merging','explanation');
INSERT INTO "django_content_type" VALUES(16,'merging','mergestate');
INSERT INTO "django_content_type" VALUES(17,'merging','cover');
INSERT INTO "django_content_type" VALUES(18,'merging','merge');
INSERT INTO "django_content_type" VALUES(19,'merging','verdict');
INSERT INTO "django_content_type" VALUES(20,'moderation','release');
INSERT INTO "django_content_type" VALUES(21,'moderation','releasedrule');
INSERT INTO "django_content_type" VALUES(22,'moderation','suggestion');
INSERT INTO "django_content_type" VALUES(23,'transfer','import');
INSERT INTO "django_content_type" VALUES(24,'transfer','upload');
INSERT INTO "django_content_type" VALUES(25,'account','emailaddress');
INSERT INTO "django_content_type" VALUES(26,'account','emailconfirmation');
INSERT INTO "django_content_type" VALUES(27,'socialaccount','socialaccount');
INSERT INTO "django_content_type" VALUES(28,'socialaccount','socialapp');
INSERT INTO "django_content_type" VALUES(29,'socialaccount','socialtoken');
INSERT INTO "django_content_type" VALUES(30,'admin','logentry');
INSERT INTO "django_content_type" VALUES(31,'auth','permission');
INSERT INTO "django_content_type" VALUES(32,'auth','group');
INSERT INTO "django_content_type" VALUES(33,'contenttypes','contenttype');
INSERT INTO "django_content_type" VALUES(34,'sessions','session');
CREATE TABLE "django_migrations" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "app" varchar(255) NOT NULL, "name" varchar(255) NOT NULL, "applied" datetime NOT NULL);
INSERT INTO "django_migrations" VALUES(1,'contenttypes','0001_initial','2026-12-19 18:30:33.234221');
INSERT INTO "django_migrations" VALUES(2,'contenttypes','0002_remove_content_type_name','2026-12-19 18:30:33.238752');
INSERT INTO "django_migrations" VALUES(3,'auth','0001_initial','2026-12-19 18:30:33.246543');
INSERT INTO "django_migrations" VALUES(4,'auth','0002_alter_permission_name_max_length','2026-12-19 18:30:33.250578');
INSERT INTO "django_migrations" VALUES(5,'auth','0003_alter_user_email_max_length','2026-12-19 18:30:33.253537');
INSERT INTO "django_migrations" VALUES(6,'auth','0004_alter_user_username_opts','2026-12-19 18:30:33.256386');
INSERT INTO "django_migrations" VALUES(7,'auth','0005_alter_user_last_login_null','2026-12-19 18:30:33.259219');
INSERT INTO "django_migrations" VALUES(8,'auth','0006_require_contenttypes_0002','2026-12-19 18:30:33.260019');
INSERT INTO "django_migrations" VALUES(9,'auth','0007_alter_validators_add_error_messages','2026-12-19 18:30:33.262824');
INSERT INTO "django_migrations" VALUES(10,'auth','0008_alter_user_username_max_length','2026-12-19 18:30:33.266784');
INSERT INTO "django_migrations" VALUES(11,'auth','0009_alter_user_last_name_max_length','2026-12-19 18:30:33.268964');
INSERT INTO "django_migrations" VALUES(12,'auth','0010_alter_group_name_max_length','2026-12-19 18:30:33.272434');
INSERT INTO "django_migrations" VALUES(13,'auth','0011_update_proxy_permissions','2026-12-19 18:30:33.275216');
INSERT INTO "django_migrations" VALUES(14,'auth','0012_alter_user_first_name_max_length','2026-12-19 18:30:33.277933');
INSERT INTO "django_migrations" VALUES(15,'accounts','0001_initial','2026-12-19 18:30:33.286853');
INSERT INTO "django_migrations" VALUES(16,'account','0001_initial','2026-12-19 18:30:33.296592');
INSERT INTO "django_migrations" VALUES(17,'account','0002_email_max_length','2026-12-19 18:30:33.303125');
INSERT INTO "django_migrations" VALUES(18,'account','0003_alter_emailaddress_create_unique_verified_email','2026-12-19 18:30:33.312863');
INSERT INTO "django_migrations" VALUES(19,'account','0004_alter_emailaddress_drop_unique_email','2026-12-19 18:30:33.319604');
INSERT INTO "django_migrations" VALUES(20,'account','0005_emailaddress_idx_upper_email','2026-12-19 18:30:33.324746');
INSERT INTO "django_migrations" VALUES(21,'account','0006_emailaddress_lower','2026-12-19 18:30:33.330666');
INSERT INTO "django_migrations" VALUES(22,'account','0007_emailaddress_idx_email','2026-12-19 18:30:33.340897');
INSERT INTO "django_migrations" VALUES(23,'account','0008_emailaddress_unique_primary_email_fixup','2026-12-19 18:30:33.348565');
INSERT INTO "django_migrations" VALUES(24,'account','0009_emailaddress_unique_primary_email','2026-12-19 18:30:33.352511');
INSERT INTO "django_migrations" VALUES(25,'admin','0001_initial','2026-12-19 18:30:33.357723');
INSERT INTO "django_migrations" VALUES(26,'admin','0002_logentry_remove_auto_add','2026-12-19 18:30:33.363189');
INSERT INTO "django_migrations" VALUES(27,'admin','0003_logentry_add_action_flag_choices','2026-12-19 18:30:33.367197');
INSERT INTO "django_migrations" VALUES(28,'knowledge','0001_initial','2026-12-19 18:30:33.409190');
INSERT INTO "django_migrations" VALUES(29,'proposals','0001_initial','2026-12-19 18:30:33.607637');
INSERT INTO "django_migrations" VALUES(30,'merging','0001_initial','2026-12-19 18:30:33.659753');
INSERT INTO "django_migrations" VALUES(31,'moderation','0001_initial','2026-12-19 18:30:33.709870');
INSERT INTO "django_migrations" VALUES(32,'notifications','0001_initial','2026-12-19 18:30:33.724310');
INSERT INTO "django_migrations" VALUES(33,'sessions','0001_initial','2026-12-19 18:30:33.726583');
INSERT INTO "django_migrations" VALUES(34,'socialaccount','0001_initial','2026-12-19 18:30:33.765462');
INSERT INTO "django_migrations" VALUES(35,'socialaccount','0002_token_max_lengths','2026-12-19 18:30:33.786039');
INSERT INTO "django_migrations" VALUES(36,'socialaccount','0003_extra_data_default_dict','2026-12-19 18:30:33.795977');
INSERT INTO "django_migrations" VALUES(37,'socialaccount','0004_app_provider_id_settings','2026-12-19 18:30:33.817561');
INSERT INTO "django_migrations" VALUES(38,'socialaccount','0005_socialtoken_nullable_app','2026-12-19 18:30:33.834858');
INSERT INTO "django_migrations" VALUES(39,'socialaccount','0006_alter_socialaccount_extra_data','2026-12-19 18:30:33.848434');
INSERT INTO "django_migrations" VALUES(40,'transfer','0001_initial','2026-12-19 18:30:33.958161');
CREATE TABLE "django_session" ("session_key" varchar(40) NOT NULL PRIMARY KEY, "session_data" text NOT NULL, "expire_date" datetime NOT NULL);
CREATE TABLE "knowledge_auditentry" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "action" varchar(10) NOT NULL, "rule" integer unsigned NULL CHECK ("rule" >= 0), "detail" text NOT NULL, "reason" text NOT NULL, "at" datetime NOT NULL, "actor_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "subject_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "knowledge_auditentry" VALUES(1,'create',NULL,'','','2026-12-19 18:30:35.051154',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(2,'import',NULL,'rules.kb: rules 1 to 6','','2026-12-19 18:30:35.052826',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(3,'people',NULL,'Made an invitation link for moderators','','2026-12-19 18:30:35.092241',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(4,'examples',NULL,'Added “Town car”: type = city','','2026-12-19 18:30:35.095451',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(5,'propose',7,'','','2026-12-19 18:30:35.101467',2,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(6,'comment',7,'','','2026-12-19 18:30:35.104406',3,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(7,'vote',7,'up','','2026-12-19 18:30:35.106510',3,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(8,'vote',7,'down','','2026-12-19 18:30:35.108404',4,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(9,'people',NULL,'Suspended','Votes everything down.','2026-12-19 18:30:35.111877',1,4,1);
INSERT INTO "knowledge_auditentry" VALUES(10,'propose',8,'','','2026-12-19 18:30:35.114693',2,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(11,'propose',9,'','','2026-12-19 18:30:35.118304',3,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(12,'reject',9,'','A reason.','2026-12-19 18:30:35.124514',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(13,'lock',1,'','A reason.','2026-12-19 18:30:35.131583',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(14,'suggest',NULL,'colour: red, blue','','2026-12-19 18:30:35.135146',3,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(15,'publish',NULL,'Release 1, from merge 2','Größe ≠ "size" \ 🚗
A second line <b>','2026-12-19 18:30:35.164387',1,NULL,1);
INSERT INTO "knowledge_auditentry" VALUES(16,'variables',NULL,'Renamed “fuel” to “tank”','','2026-12-19 18:30:35.173838',1,NULL,1);
CREATE TABLE "knowledge_example" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "name" varchar(120) NOT NULL, "choices" text NOT NULL CHECK ((JSON_VALID("choices") OR "choices" IS NULL)), "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_example_a_name" UNIQUE ("kb_id", "name"));
INSERT INTO "knowledge_example" VALUES(1,'Town car','[["type", "city"]]',1);
CREATE TABLE "knowledge_invitation" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "role" varchar(11) NOT NULL, "hash" varchar(64) NOT NULL UNIQUE, "expires_at" datetime NOT NULL, "created_by_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "knowledge_invitation" VALUES(1,'moderator','de93d6ad674b24ec19e291b2a67bef6961101709171742edfeaf95640714fc9a','2027-01-02 18:30:35.091711',1,1);
CREATE TABLE "knowledge_knowledgebase" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "slug" varchar(60) NOT NULL UNIQUE, "name" varchar(120) NOT NULL, "description" text NOT NULL, "is_public" bool NOT NULL, "is_open" bool NOT NULL, "quorum" integer unsigned NOT NULL CHECK ("quorum" >= 0), "created_at" datetime NOT NULL, "last_rule_number" integer unsigned NOT NULL CHECK ("last_rule_number" >= 0), "revision" bigint unsigned NOT NULL CHECK ("revision" >= 0), "changed_revision" bigint unsigned NOT NULL CHECK ("changed_revision" >= 0), "merged_revision" bigint unsigned NOT NULL CHECK ("merged_revision" >= 0), "background_revision" bigint unsigned NOT NULL CHECK ("background_revision" >= 0), "unmerged_since" datetime NULL, "vocabulary_id" char(32) NOT NULL REFERENCES "knowledge_vocabularyversion" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "knowledge_knowledgebase" VALUES(1,'car','Car','',1,1,1,'2026-12-19 18:30:35.048025',9,18,18,18,18,NULL,'1e822a42072e446e8ed000530ff3f851');
CREATE TABLE "knowledge_membership" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "role" varchar(11) NOT NULL, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_membership_a_person" UNIQUE ("kb_id", "user_id"));
INSERT INTO "knowledge_membership" VALUES(1,'owner',1,1);
CREATE TABLE "knowledge_suspension" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "reason" text NOT NULL, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_suspension_a_person" UNIQUE ("kb_id", "user_id"));
INSERT INTO "knowledge_suspension" VALUES(1,'Votes everything down.',1,4);
CREATE TABLE "knowledge_vocabularyversion" ("id" char(32) NOT NULL PRIMARY KEY, "rename" text NULL CHECK ((JSON_VALID("rename") OR "rename" IS NULL)), "text" text NOT NULL, "previous_id" char(32) NULL REFERENCES "knowledge_vocabularyversion" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "knowledge_vocabularyversion" VALUES('4b4c992ccafc4397a16e79007a3aa456',NULL,'variables
  type: city, limo, combi, xdrive
  fuel: 4l, 6l, 10l
  skibag: yes, no
  4-wheel: yes, no
  pdc: yes, no
',NULL);
INSERT INTO "knowledge_vocabularyversion" VALUES('1e822a42072e446e8ed000530ff3f851','["fuel", null, "tank"]','variables
  type: city, limo, combi, xdrive
  tank: 4l, 6l, 10l
  skibag: yes, no
  4-wheel: yes, no
  pdc: yes, no
','4b4c992ccafc4397a16e79007a3aa456');
CREATE TABLE "merging_cover" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "support" integer NOT NULL, "by_id" bigint NOT NULL REFERENCES "proposals_rule" ("id") DEFERRABLE INITIALLY DEFERRED, "pruned_id" bigint NOT NULL REFERENCES "proposals_rule" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "merging_cover" VALUES(2,0,2,6);
CREATE TABLE "merging_explanation" ("rule_id" bigint NOT NULL PRIMARY KEY REFERENCES "proposals_rule" ("id") DEFERRABLE INITIALLY DEFERRED, "because" text NOT NULL, "is_minimal" bool NOT NULL);
INSERT INTO "merging_explanation" VALUES(8,'',1);
INSERT INTO "merging_explanation" VALUES(6,'2',1);
CREATE TABLE "merging_merge" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "number" integer unsigned NOT NULL CHECK ("number" >= 0), "revision" bigint unsigned NOT NULL CHECK ("revision" >= 0), "examples" text NOT NULL CHECK ((JSON_VALID("examples") OR "examples" IS NULL)), "fingerprint" varchar(32) NOT NULL, "core_fingerprint" varchar(32) NOT NULL, "proven" bool NOT NULL, "checks" integer unsigned NULL CHECK ("checks" >= 0), "seconds" real NOT NULL, "counts" text NOT NULL CHECK ((JSON_VALID("counts") OR "counts" IS NULL)), "ideas" integer unsigned NOT NULL CHECK ("ideas" >= 0), "finished_at" datetime NOT NULL, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "vocabulary_id" char(32) NOT NULL REFERENCES "knowledge_vocabularyversion" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_merge_a_number" UNIQUE ("kb_id", "number"));
INSERT INTO "merging_merge" VALUES(1,1,2,'[]','12118d8ca87b89ffe16b83c22c872b15','f947ba4b1af1b7c9fcb2d9c7f92ff7d2',1,5,0.00797135900000967,'{"core": 5, "redundant": 1}',5,'2026-12-19 18:30:35.083076',1,'4b4c992ccafc4397a16e79007a3aa456');
INSERT INTO "merging_merge" VALUES(2,2,15,'[["Town car", [["type", "city"]]]]','ca739c715850d885e73bbc9be10f275c','4b0356a21c08d6242acce93c3df3a6f9',1,5,9.03608800000199607893e-03,'{"locked": 1, "core": 5, "redundant": 1, "conflict": 1, "rejected": 1}',7,'2026-12-19 18:30:35.149102',1,'4b4c992ccafc4397a16e79007a3aa456');
INSERT INTO "merging_merge" VALUES(3,3,18,'[["Town car", [["type", "city"]]]]','31263612a9ac4958cc3ebba0f1fc4b30','7a7feef793f9c4810a74ee0dcf1a3673',1,5,7.30815000000006875779e-03,'{"locked": 1, "core": 5, "redundant": 1, "conflict": 1, "rejected": 1}',7,'2026-12-19 18:30:35.196913',1,'1e822a42072e446e8ed000530ff3f851');
CREATE TABLE "merging_mergestate" ("lease" char(32) NULL, "lease_until" datetime NULL, "stage" varchar(60) NOT NULL, "done" integer unsigned NOT NULL CHECK ("done" >= 0), "total" integer unsigned NOT NULL CHECK ("total" >= 0), "kb_id" bigint NOT NULL PRIMARY KEY REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "is_explained" bool NOT NULL, "seconds" real NULL, "failure" text NOT NULL, "failed_at" datetime NULL, "failed_revision" bigint unsigned NOT NULL CHECK ("failed_revision" >= 0));
INSERT INTO "merging_mergestate" VALUES(NULL,NULL,'',2,2,1,1,7.30815000000006875779e-03,'',NULL,0);
CREATE TABLE "merging_verdict" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "rule" integer unsigned NOT NULL CHECK ("rule" >= 0), "since" integer unsigned NOT NULL CHECK ("since" >= 0), "until" integer unsigned NULL CHECK ("until" >= 0), "status" varchar(9) NOT NULL, "is_approved" bool NOT NULL, "idea" integer unsigned NOT NULL CHECK ("idea" >= 0), "support" integer NOT NULL, "score" integer NOT NULL, "cause" text NOT NULL, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "merging_verdict" VALUES(1,1,1,2,'core',1,1,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(2,2,1,NULL,'core',1,2,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(3,3,1,NULL,'core',1,3,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(4,4,1,NULL,'core',1,4,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(5,5,1,NULL,'core',1,5,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(6,6,1,NULL,'redundant',1,2,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(7,1,2,NULL,'locked',0,1,0,0,'',1);
INSERT INTO "merging_verdict" VALUES(8,7,2,NULL,'core',0,7,2,2,'',1);
INSERT INTO "merging_verdict" VALUES(9,8,2,NULL,'conflict',0,8,1,1,'{"example": ["Town car", [["type", "city"]]]}',1);
INSERT INTO "merging_verdict" VALUES(10,9,2,NULL,'rejected',0,9,0,0,'',1);
CREATE TABLE "moderation_release" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "number" integer unsigned NOT NULL CHECK ("number" >= 0), "name" varchar(120) NOT NULL, "notes" text NOT NULL, "published_at" datetime NOT NULL, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "merge_id" bigint NOT NULL UNIQUE REFERENCES "merging_merge" ("id") DEFERRABLE INITIALLY DEFERRED, "vocabulary_id" char(32) NOT NULL REFERENCES "knowledge_vocabularyversion" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_release_a_number" UNIQUE ("kb_id", "number"));
INSERT INTO "moderation_release" VALUES(1,1,'Car','Größe ≠ "size" \ 🚗
A second line <b>','2026-12-19 18:30:35.160441',1,2,'4b4c992ccafc4397a16e79007a3aa456');
CREATE TABLE "moderation_releasedrule" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "number" integer unsigned NOT NULL CHECK ("number" >= 0), "position" integer unsigned NOT NULL CHECK ("position" >= 0), "is_locked" bool NOT NULL, "label" text NOT NULL, "note" text NOT NULL, "text" text NOT NULL, "release_id" bigint NOT NULL REFERENCES "moderation_release" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_copy_a_release" UNIQUE ("release_id", "number"));
INSERT INTO "moderation_releasedrule" VALUES(1,1,0,1,'c1','','4-wheel = yes -> type = xdrive',1);
INSERT INTO "moderation_releasedrule" VALUES(2,7,1,0,'','Größe ≠ "size" \ 🚗
A second line <b>','type = limo -> fuel = 10l',1);
INSERT INTO "moderation_releasedrule" VALUES(3,2,2,0,'c2','','skibag = yes -> type != city',1);
INSERT INTO "moderation_releasedrule" VALUES(4,3,3,0,'c3','','fuel = 4l -> type = city',1);
INSERT INTO "moderation_releasedrule" VALUES(5,4,4,0,'c4','','fuel = 6l -> type != xdrive',1);
INSERT INTO "moderation_releasedrule" VALUES(6,5,5,0,'c5','','type = city -> fuel != 10l',1);
CREATE TABLE "moderation_suggestion" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "variable" text NOT NULL, "values" text NOT NULL CHECK ((JSON_VALID("values") OR "values" IS NULL)), "note" text NOT NULL, "created_at" datetime NOT NULL, "answer" varchar(8) NOT NULL, "reason" text NOT NULL, "author_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "moderation_suggestion" VALUES(1,'colour','["red", "blue"]','','2026-12-19 18:30:35.134852','open','',3,1);
CREATE TABLE "notifications_notification" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "kind" varchar(10) NOT NULL, "rule" integer unsigned NULL CHECK ("rule" >= 0), "text" text NOT NULL, "created_at" datetime NOT NULL, "is_read" bool NOT NULL, "is_mailed" bool NOT NULL, "actor_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "notifications_notification" VALUES(1,'comment',7,'wrote on rule 7: Größe ≠ "size" \ 🚗 A second line <b>','2026-12-19 18:30:35.104024',0,0,3,1,2);
INSERT INTO "notifications_notification" VALUES(2,'status',9,'Your rule 9 was rejected by a moderator.','2026-12-19 18:30:35.123659',0,0,NULL,1,3);
INSERT INTO "notifications_notification" VALUES(3,'status',7,'Your rule 7 is now in the core.','2026-12-19 18:30:35.147499',0,0,NULL,1,2);
INSERT INTO "notifications_notification" VALUES(4,'status',8,'Your rule 8 conflicts with other rules or an example, and is set aside.','2026-12-19 18:30:35.148693',0,0,NULL,1,2);
CREATE TABLE "proposals_comment" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "text" text NOT NULL, "created_at" datetime NOT NULL, "author_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "rule_id" bigint NOT NULL REFERENCES "proposals_rule" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "proposals_comment" VALUES(1,'Größe ≠ "size" \ 🚗
A second line <b>','2026-12-19 18:30:35.104252',3,7);
CREATE TABLE "proposals_edit" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "revision" bigint unsigned NOT NULL CHECK ("revision" >= 0), "kind" varchar(8) NOT NULL, "at" datetime NOT NULL, "old_text" text NOT NULL, "new_text" text NOT NULL, "editor_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "rule_id" bigint NOT NULL REFERENCES "proposals_rule" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "proposals_edit" VALUES(1,18,'renamed','2026-12-19 18:30:35.167686','fuel = 4l -> type = city','tank = 4l -> type = city',1,3);
INSERT INTO "proposals_edit" VALUES(2,18,'renamed','2026-12-19 18:30:35.168634','fuel = 6l -> type != xdrive','tank = 6l -> type != xdrive',1,4);
INSERT INTO "proposals_edit" VALUES(3,18,'renamed','2026-12-19 18:30:35.169306','type = city -> fuel != 10l','type = city -> tank != 10l',1,5);
INSERT INTO "proposals_edit" VALUES(4,18,'renamed','2026-12-19 18:30:35.169901','type = limo -> fuel = 10l','type = limo -> tank = 10l',1,7);
INSERT INTO "proposals_edit" VALUES(5,18,'renamed','2026-12-19 18:30:35.170583','fuel != 6l','tank != 6l',1,9);
CREATE TABLE "proposals_rule" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "number" integer unsigned NOT NULL CHECK ("number" >= 0), "created_at" datetime NOT NULL, "standing" varchar(9) NOT NULL, "was_approved" bool NOT NULL, "is_moderated" bool NOT NULL, "status" varchar(9) NOT NULL, "is_confirmed" bool NOT NULL, "revision" bigint unsigned NOT NULL CHECK ("revision" >= 0), "meaning_revision" bigint unsigned NOT NULL CHECK ("meaning_revision" >= 0), "idea" integer unsigned NOT NULL CHECK ("idea" >= 0), "support" integer NOT NULL, "score" integer NOT NULL, "is_close" bool NOT NULL, "meaning" varchar(32) NOT NULL, "source" varchar(255) NOT NULL, "label" text NOT NULL, "rejection" text NOT NULL, "note" text NOT NULL, "mentions" text NOT NULL, "text" text NOT NULL, "author_id" bigint NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_rule_a_number" UNIQUE ("kb_id", "number"));
INSERT INTO "proposals_rule" VALUES(1,1,'2026-12-19 18:30:35.052558','locked',1,1,'locked',0,14,2,1,0,0,0,'9a427c9ead8e44bc3e3c1638a93b7d02','rules.kb','c1','','','
4-wheel
type
','4-wheel = yes -> type = xdrive',NULL,1);
INSERT INTO "proposals_rule" VALUES(2,2,'2026-12-19 18:30:35.052558','approved',0,1,'core',0,3,2,2,0,0,1,'99524946d48113693122c34ae8661154','rules.kb','c2','','','
skibag
type
','skibag = yes -> type != city',NULL,1);
INSERT INTO "proposals_rule" VALUES(3,3,'2026-12-19 18:30:35.052558','approved',0,1,'core',0,18,2,3,0,0,0,'ba5afaa627feeed27d2966360f39efa1','rules.kb','c3','','','
tank
type
','tank = 4l -> type = city',NULL,1);
INSERT INTO "proposals_rule" VALUES(4,4,'2026-12-19 18:30:35.052558','approved',0,1,'core',0,18,2,4,0,0,0,'09247f914fc35e472b22b706180e8441','rules.kb','c4','','','
tank
type
','tank = 6l -> type != xdrive',NULL,1);
INSERT INTO "proposals_rule" VALUES(5,5,'2026-12-19 18:30:35.052558','approved',0,1,'core',0,18,2,5,0,0,0,'3eaf070f0937676c2c55dd39aad1040a','rules.kb','c5','','','
type
tank
','type = city -> tank != 10l',NULL,1);
INSERT INTO "proposals_rule" VALUES(6,6,'2026-12-19 18:30:35.052558','approved',0,1,'redundant',0,3,2,2,0,0,1,'99524946d48113693122c34ae8661154','rules.kb','ca','','','
skibag
type
','skibag != no -> type = limo or type = combi or type = xdrive',NULL,1);
INSERT INTO "proposals_rule" VALUES(7,7,'2026-12-19 18:30:35.098293','open',0,0,'core',0,18,6,7,2,2,0,'bbf762d704060d83de42c709ebcb238c','','','','Größe ≠ "size" \ 🚗
A second line <b>','
type
tank
','type = limo -> tank = 10l',2,1);
INSERT INTO "proposals_rule" VALUES(8,8,'2026-12-19 18:30:35.113831','open',0,0,'conflict',0,16,11,8,1,1,0,'8f7179228abf94bc49178970557fc182','','','','','
type
','type != city',2,1);
INSERT INTO "proposals_rule" VALUES(9,9,'2026-12-19 18:30:35.117090','rejected',0,1,'rejected',0,18,12,9,1,1,0,'6eb95ebf9b3190c93b1ffb8d0a70f883','','','A reason.','','
tank
','tank != 6l',3,1);
CREATE TABLE "proposals_vote" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "value" smallint NOT NULL, "kb_id" bigint NOT NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "rule_id" bigint NOT NULL REFERENCES "proposals_rule" ("id") DEFERRABLE INITIALLY DEFERRED, "voter_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, CONSTRAINT "one_vote_a_person" UNIQUE ("rule_id", "voter_id"), CONSTRAINT "vote_is_up_or_down" CHECK ("value" IN (1, -1)));
INSERT INTO "proposals_vote" VALUES(1,1,1,7,2);
INSERT INTO "proposals_vote" VALUES(2,1,1,7,3);
INSERT INTO "proposals_vote" VALUES(3,-1,1,7,4);
INSERT INTO "proposals_vote" VALUES(4,1,1,8,2);
INSERT INTO "proposals_vote" VALUES(5,1,1,9,3);
CREATE TABLE "socialaccount_socialaccount" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "provider" varchar(200) NOT NULL, "uid" varchar(191) NOT NULL, "last_login" datetime NOT NULL, "date_joined" datetime NOT NULL, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED, "extra_data" text NOT NULL CHECK ((JSON_VALID("extra_data") OR "extra_data" IS NULL)));
CREATE TABLE "socialaccount_socialapp" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "provider" varchar(30) NOT NULL, "name" varchar(40) NOT NULL, "client_id" varchar(191) NOT NULL, "secret" varchar(191) NOT NULL, "key" varchar(191) NOT NULL, "provider_id" varchar(200) NOT NULL, "settings" text NOT NULL CHECK ((JSON_VALID("settings") OR "settings" IS NULL)));
CREATE TABLE "socialaccount_socialtoken" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "token" text NOT NULL, "token_secret" text NOT NULL, "expires_at" datetime NULL, "account_id" integer NOT NULL REFERENCES "socialaccount_socialaccount" ("id") DEFERRABLE INITIALLY DEFERRED, "app_id" integer NULL REFERENCES "socialaccount_socialapp" ("id") DEFERRABLE INITIALLY DEFERRED);
CREATE TABLE "transfer_import" ("lease" char(32) NULL, "lease_until" datetime NULL, "stage" varchar(60) NOT NULL, "done" integer unsigned NOT NULL CHECK ("done" >= 0), "total" integer unsigned NOT NULL CHECK ("total" >= 0), "id" char(32) NOT NULL PRIMARY KEY, "settings" text NULL CHECK ((JSON_VALID("settings") OR "settings" IS NULL)), "filename" varchar(255) NOT NULL, "size" integer unsigned NOT NULL CHECK ("size" >= 0), "step" varchar(8) NOT NULL, "attempts" smallint unsigned NOT NULL CHECK ("attempts" >= 0), "report" text NULL CHECK ((JSON_VALID("report") OR "report" IS NULL)), "created_at" datetime NOT NULL, "kb_id" bigint NULL REFERENCES "knowledge_knowledgebase" ("id") DEFERRABLE INITIALLY DEFERRED, "user_id" bigint NOT NULL REFERENCES "accounts_user" ("id") DEFERRABLE INITIALLY DEFERRED);
INSERT INTO "transfer_import" VALUES(NULL,NULL,'',0,0,'1f7bd7f62d4147a3a2ca40aa0d5dd300',NULL,'more.kb',40,'preview',0,'{"variables": 5, "new_variables": 0, "has_tree": false, "rules": 1, "skipped": 0, "locked": 0, "approved": 0, "proposed": 1, "samples": ["tank != 4l"], "warnings": [], "errors": []}','2026-12-19 18:30:35.175480',1,2);
CREATE TABLE "transfer_upload" ("job_id" char(32) NOT NULL PRIMARY KEY REFERENCES "transfer_import" ("id") DEFERRABLE INITIALLY DEFERRED, "data" BLOB NOT NULL);
INSERT INTO "transfer_upload" VALUES('1f7bd7f62d4147a3a2ca40aa0d5dd300',X'FFFE720075006C00650073000A0020002000740061006E006B00200021003D00200034006C000A00');
CREATE UNIQUE INDEX "django_content_type_app_label_model_76bd3d3b_uniq" ON "django_content_type" ("app_label", "model");
CREATE UNIQUE INDEX "auth_group_permissions_group_id_permission_id_0cd325b0_uniq" ON "auth_group_permissions" ("group_id", "permission_id");
CREATE INDEX "auth_group_permissions_group_id_b120cbf9" ON "auth_group_permissions" ("group_id");
CREATE INDEX "auth_group_permissions_permission_id_84c5c92e" ON "auth_group_permissions" ("permission_id");
CREATE UNIQUE INDEX "auth_permission_content_type_id_codename_01ab375a_uniq" ON "auth_permission" ("content_type_id", "codename");
CREATE INDEX "auth_permission_content_type_id_2f476e4b" ON "auth_permission" ("content_type_id");
CREATE UNIQUE INDEX "accounts_user_groups_user_id_group_id_59c0b32f_uniq" ON "accounts_user_groups" ("user_id", "group_id");
CREATE INDEX "accounts_user_groups_user_id_52b62117" ON "accounts_user_groups" ("user_id");
CREATE INDEX "accounts_user_groups_group_id_bd11a704" ON "accounts_user_groups" ("group_id");
CREATE UNIQUE INDEX "accounts_user_user_permissions_user_id_permission_id_2ab516c2_uniq" ON "accounts_user_user_permissions" ("user_id", "permission_id");
CREATE INDEX "accounts_user_user_permissions_user_id_e4f0a161" ON "accounts_user_user_permissions" ("user_id");
CREATE INDEX "accounts_user_user_permissions_permission_id_113bb443" ON "accounts_user_user_permissions" ("permission_id");
CREATE INDEX "accounts_apitoken_user_id_bbee13e0" ON "accounts_apitoken" ("user_id");
CREATE INDEX "account_emailconfirmation_email_address_id_5b7f8c58" ON "account_emailconfirmation" ("email_address_id");
CREATE UNIQUE INDEX "account_emailaddress_user_id_email_987c8728_uniq" ON "account_emailaddress" ("user_id", "email");
CREATE UNIQUE INDEX "unique_verified_email" ON "account_emailaddress" ("email") WHERE "verified";
CREATE INDEX "account_emailaddress_user_id_2c513194" ON "account_emailaddress" ("user_id");
CREATE INDEX "account_emailaddress_email_03be32b2" ON "account_emailaddress" ("email");
CREATE UNIQUE INDEX "unique_primary_email" ON "account_emailaddress" ("user_id", "primary") WHERE "primary";
CREATE INDEX "django_admin_log_content_type_id_c4bce8eb" ON "django_admin_log" ("content_type_id");
CREATE INDEX "django_admin_log_user_id_c564eba6" ON "django_admin_log" ("user_id");
CREATE INDEX "knowledge_invitation_created_by_id_6acb5893" ON "knowledge_invitation" ("created_by_id");
CREATE INDEX "knowledge_invitation_kb_id_a3e88bc2" ON "knowledge_invitation" ("kb_id");
CREATE INDEX "knowledge_vocabularyversion_previous_id_bc522993" ON "knowledge_vocabularyversion" ("previous_id");
CREATE INDEX "knowledge_knowledgebase_vocabulary_id_70109a9d" ON "knowledge_knowledgebase" ("vocabulary_id");
CREATE INDEX "knowledge_example_kb_id_2c81e19a" ON "knowledge_example" ("kb_id");
CREATE INDEX "knowledge_auditentry_actor_id_03dbcbbf" ON "knowledge_auditentry" ("actor_id");
CREATE INDEX "knowledge_auditentry_subject_id_b0771f25" ON "knowledge_auditentry" ("subject_id");
CREATE INDEX "knowledge_a_kb_id_8f0db1_idx" ON "knowledge_auditentry" ("kb_id", "action", "id");
CREATE INDEX "knowledge_a_kb_id_454fe6_idx" ON "knowledge_auditentry" ("kb_id", "rule");
CREATE INDEX "knowledge_membership_kb_id_68ead9f1" ON "knowledge_membership" ("kb_id");
CREATE INDEX "knowledge_membership_user_id_aec69c40" ON "knowledge_membership" ("user_id");
CREATE INDEX "knowledge_suspension_kb_id_712cb90e" ON "knowledge_suspension" ("kb_id");
CREATE INDEX "knowledge_suspension_user_id_2b29940c" ON "knowledge_suspension" ("user_id");
CREATE INDEX "proposals_edit_revision_6ff08257" ON "proposals_edit" ("revision");
CREATE INDEX "proposals_edit_editor_id_cb6a38ab" ON "proposals_edit" ("editor_id");
CREATE INDEX "proposals_edit_rule_id_536ef3ec" ON "proposals_edit" ("rule_id");
CREATE INDEX "proposals_comment_author_id_5462e802" ON "proposals_comment" ("author_id");
CREATE INDEX "proposals_comment_rule_id_0b7eff53" ON "proposals_comment" ("rule_id");
CREATE INDEX "proposals_rule_author_id_7cd8d680" ON "proposals_rule" ("author_id");
CREATE INDEX "proposals_r_kb_id_5e3776_idx" ON "proposals_rule" ("kb_id", "meaning");
CREATE INDEX "proposals_r_kb_id_2860ba_idx" ON "proposals_rule" ("kb_id", "idea", "number", "standing", "status", "support", "score", "is_close");
CREATE INDEX "proposals_r_kb_id_ef55e2_idx" ON "proposals_rule" ("kb_id", "support" DESC, "idea", "score" DESC, "number", "standing");
CREATE INDEX "proposals_r_kb_id_52f33e_idx" ON "proposals_rule" ("kb_id", "status", "is_confirmed", "standing");
CREATE INDEX "proposals_v_voter_i_9694a3_idx" ON "proposals_vote" ("voter_id", "kb_id", "rule_id");
CREATE INDEX "merging_mergestate_lease_ca0f39f8" ON "merging_mergestate" ("lease");
CREATE INDEX "merging_cover_pruned_id_d4685a4f" ON "merging_cover" ("pruned_id");
CREATE INDEX "merging_cov_by_id_e6514d_idx" ON "merging_cover" ("by_id", "support");
CREATE INDEX "merging_merge_vocabulary_id_7287e418" ON "merging_merge" ("vocabulary_id");
CREATE INDEX "merging_ver_kb_id_102a63_idx" ON "merging_verdict" ("kb_id", "rule", "until");
CREATE INDEX "merging_ver_kb_id_ed3596_idx" ON "merging_verdict" ("kb_id", "until");
CREATE INDEX "moderation_suggestion_author_id_27fb64f6" ON "moderation_suggestion" ("author_id");
CREATE INDEX "moderation_suggestion_kb_id_4922c660" ON "moderation_suggestion" ("kb_id");
CREATE INDEX "moderation_release_vocabulary_id_5537bf88" ON "moderation_release" ("vocabulary_id");
CREATE INDEX "notifications_notification_actor_id_ec6170c3" ON "notifications_notification" ("actor_id");
CREATE INDEX "notifications_notification_kb_id_cf3f547c" ON "notifications_notification" ("kb_id");
CREATE INDEX "notifications_notification_user_id_b5e8c0ff" ON "notifications_notification" ("user_id");
CREATE INDEX "notificatio_user_id_427e4b_idx" ON "notifications_notification" ("user_id", "is_read");
CREATE INDEX "django_session_expire_date_a5c62663" ON "django_session" ("expire_date");
CREATE UNIQUE INDEX "socialaccount_socialtoken_app_id_account_id_fca4e0ac_uniq" ON "socialaccount_socialtoken" ("app_id", "account_id");
CREATE INDEX "socialaccount_socialtoken_account_id_951f210e" ON "socialaccount_socialtoken" ("account_id");
CREATE INDEX "socialaccount_socialtoken_app_id_636a42d7" ON "socialaccount_socialtoken" ("app_id");
CREATE UNIQUE INDEX "socialaccount_socialaccount_provider_uid_fc810c6e_uniq" ON "socialaccount_socialaccount" ("provider", "uid");
CREATE INDEX "socialaccount_socialaccount_user_id_8146e70c" ON "socialaccount_socialaccount" ("user_id");
CREATE INDEX "transfer_import_lease_6dfef673" ON "transfer_import" ("lease");
CREATE INDEX "transfer_import_kb_id_c81cb95b" ON "transfer_import" ("kb_id");
CREATE INDEX "transfer_import_user_id_eed31630" ON "transfer_import" ("user_id");
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('django_migrations',40);
INSERT INTO "sqlite_sequence" VALUES('django_content_type',34);
INSERT INTO "sqlite_sequence" VALUES('auth_permission',136);
INSERT INTO "sqlite_sequence" VALUES('auth_group',0);
INSERT INTO "sqlite_sequence" VALUES('account_emailaddress',1);
INSERT INTO "sqlite_sequence" VALUES('django_admin_log',0);
INSERT INTO "sqlite_sequence" VALUES('knowledge_knowledgebase',1);
INSERT INTO "sqlite_sequence" VALUES('proposals_rule',9);
INSERT INTO "sqlite_sequence" VALUES('proposals_vote',5);
INSERT INTO "sqlite_sequence" VALUES('moderation_release',1);
INSERT INTO "sqlite_sequence" VALUES('moderation_releasedrule',6);
INSERT INTO "sqlite_sequence" VALUES('socialaccount_socialapp',0);
INSERT INTO "sqlite_sequence" VALUES('socialaccount_socialtoken',0);
INSERT INTO "sqlite_sequence" VALUES('socialaccount_socialaccount',0);
INSERT INTO "sqlite_sequence" VALUES('accounts_user',4);
INSERT INTO "sqlite_sequence" VALUES('accounts_apitoken',1);
INSERT INTO "sqlite_sequence" VALUES('knowledge_membership',1);
INSERT INTO "sqlite_sequence" VALUES('knowledge_auditentry',16);
INSERT INTO "sqlite_sequence" VALUES('merging_verdict',10);
INSERT INTO "sqlite_sequence" VALUES('merging_merge',3);
INSERT INTO "sqlite_sequence" VALUES('merging_cover',2);
INSERT INTO "sqlite_sequence" VALUES('knowledge_invitation',1);
INSERT INTO "sqlite_sequence" VALUES('knowledge_example',1);
INSERT INTO "sqlite_sequence" VALUES('notifications_notification',4);
INSERT INTO "sqlite_sequence" VALUES('proposals_comment',1);
INSERT INTO "sqlite_sequence" VALUES('knowledge_suspension',1);
INSERT INTO "sqlite_sequence" VALUES('moderation_suggestion',1);
INSERT INTO "sqlite_sequence" VALUES('proposals_edit',5);
COMMIT;
