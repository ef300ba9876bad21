"""Django's settings, and the app's own.

Whatever an operator can change comes from `runtime.environment`. docs/operating.md lists the variables.
"""

from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONE, SELF

from community_kb.runtime import environment

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).parent
# A wheel carries `templates/` and `static/` inside the package. In a checkout they lie beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates" / "base.html").exists() else _PACKAGE.parent

# The app's own settings

DATA_FOLDER = environment.data_folder()
#: How often the scheduler looks for knowledge bases to merge, and for other work that is due.
MERGE_SECONDS = environment.seconds("COMMUNITY_KB_MERGE_SECONDS", 2)
#: After how much quiet a short merge is checked by a whole one.
CHECK_SECONDS = environment.seconds("COMMUNITY_KB_CHECK_SECONDS", 30)
#: How long a silent worker keeps its claim on a merge or an import.
LEASE_SECONDS = environment.seconds("COMMUNITY_KB_LEASE_SECONDS", 15, least=1)
#: The address at which people reach the site.
SITE_URL = environment.site_url()
REDIS_URL, _REDIS_TLS = environment.redis()
#: Where the embedded broker listens, unless REDIS_URL names another.
BROKER_SOCKET = None if REDIS_URL else environment.broker_socket(DATA_FOLDER)
SIGN_UP = environment.choice("COMMUNITY_KB_SIGN_UP", "open", "provider", "closed")
CREATORS = environment.choice("COMMUNITY_KB_CREATORS", "anyone", "staff")
#: Each is a number a minute. The first three count by address, and the rest by account.
RATE_LIMITS = environment.rate_limits(
    {
        "sign-in": 300,
        "sign-up": 120,
        "wrong-password-address": 30,
        "wrong-password": 10,
        "propose": 1500,
        "vote": 3000,
        "check": 1500,
        "import": 300,
        "solve": 3000,
    }
)
WEBHOOK_HOSTS = environment.webhook_hosts()
#: How long the counting of configurations may take.
COUNT_SECONDS = environment.seconds("COMMUNITY_KB_COUNT_SECONDS", 60)

# Django

DEBUG = False
SECRET_KEY = environment.secret(DATA_FOLDER)
# The preview of a large catalogue can offer thousands of values to retire, each with a field.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
ROOT_URLCONF = "community_kb.urls"
TIME_ZONE = "UTC"
USE_I18N = False

ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", urlsplit(SITE_URL).hostname or ""]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
_IS_HTTPS = SITE_URL.startswith("https://")
ALLAUTH_TRUSTED_PROXY_COUNT = environment.proxy_count(is_https=_IS_HTTPS)
if _IS_HTTPS:
    # The app speaks no TLS itself, so an https address means that a proxy is in front of it.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(SITE_URL).netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    # HSTS for subdomains, and preloading, bind other sites on the domain. That is for its owner to decide.
    SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

INSTALLED_APPS = [
    "community_kb.accounts",
    "community_kb.notifications.mail",
    "community_kb.knowledge",
    "community_kb.notifications",
    "community_kb.proposals",
    "community_kb.orders",
    "community_kb.merging",
    "community_kb.notifications.webhooks",
    "community_kb.releases",
    "community_kb.releases.counts",
    "community_kb.variables",
    "community_kb.transfer",
    "community_kb.operations",
    "community_kb.pages",
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "community_kb.pages.errors.RefusalMiddleware",
    "community_kb.pages.storable_text.StorableTextMiddleware",
]

DATABASES = {"default": environment.database(DATA_FOLDER)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {
    "default": {
        "BACKEND": "community_kb.runtime.redis_cache.ForgivingCache",
        "LOCATION": REDIS_URL or f"unix://{BROKER_SOCKET}",
        "KEY_PREFIX": "community-kb",
        "OPTIONS": _REDIS_TLS,
    }
}

_TEMPLATE_LOADERS = [
    "community_kb.pages.template_loader.Loader",
    "django.template.loaders.app_directories.Loader",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "OPTIONS": {
            "loaders": [("django.template.loaders.cached.Loader", _TEMPLATE_LOADERS)],
            "builtins": ["community_kb.pages.parts.tags", "django.contrib.humanize.templatetags.humanize"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "community_kb.pages.forms.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
# The files are few, so they are served from the packages that hold them, with no collecting step.
WHITENOISE_USE_FINDERS = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "base-uri": [NONE],
        "object-src": [NONE],
        "frame-ancestors": [NONE],
    }
}
CSRF_FAILURE_VIEW = "community_kb.pages.errors.csrf_failure"

# Accounts and signing in

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_EMAIL_VERIFICATION = environment.choice("COMMUNITY_KB_VERIFY_EMAIL", "optional", "mandatory", "none")
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_SIGNUP_FIELDS = [
    "username*",
    "email*" if ACCOUNT_EMAIL_VERIFICATION == "mandatory" else "email",
    "password1*",
    "password2*",
]
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[Community KB] "
ACCOUNT_ADAPTER = "community_kb.accounts.adapters.AccountAdapter"


def _allauth_rate(limits: dict[str, str]) -> str | None:
    """Writes some of `RATE_LIMITS` as allauth takes them. `limits` says what each of them counts by."""
    rates = [
        f"{RATE_LIMITS[name]}/m/{counted_by}" for name, counted_by in limits.items() if name in RATE_LIMITS
    ]
    return ",".join(rates) or None


# False also turns off the limits that allauth has of its own accord.
ACCOUNT_RATE_LIMITS: dict[str, str | None] | bool = False
if RATE_LIMITS:
    ACCOUNT_RATE_LIMITS = {
        "login": _allauth_rate({"sign-in": "ip"}),
        "signup": _allauth_rate({"sign-up": "ip"}),
        "login_failed": _allauth_rate({"wrong-password-address": "ip", "wrong-password": "key"}),
    }
SOCIALACCOUNT_ADAPTER = "community_kb.accounts.adapters.ProviderAdapter"
_SIGN_IN_PROVIDERS = environment.openid_connect()
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": _SIGN_IN_PROVIDERS}}
if not _SIGN_IN_PROVIDERS:
    if SIGN_UP == "provider":
        raise environment.BadSettingError("COMMUNITY_KB_SIGN_UP=provider needs COMMUNITY_KB_OIDC_URL.")
    # Browsers apply this to a form's redirects too, and signing in with a provider leads to its pages.
    CONTENT_SECURITY_POLICY["DIRECTIVES"]["form-action"] = [SELF]

# Mail

_MAIL = environment.mail()
globals().update(_MAIL)
if _MAIL["EMAIL_BACKEND"] == "django.core.mail.backends.smtp.EmailBackend":
    EMAIL_BACKEND = "community_kb.notifications.mail.outbox.OutboxBackend"
DEFAULT_FROM_EMAIL = environment.text("COMMUNITY_KB_MAIL_FROM", "community-kb@localhost")

# The API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "community_kb.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PARSER_CLASSES": [
        "community_kb.api.parsing.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "community_kb.api.paging.Pagination",
    "DEFAULT_SCHEMA_CLASS": "community_kb.api.schema.Schema",
    "EXCEPTION_HANDLER": "community_kb.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Community KB",
    "DESCRIPTION": "Propose and vote on rules, review a merge, and publish its core.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SORT_OPERATIONS": False,
    "PATH_CONVERTER_OVERRIDES": {
        "release": {"type": "string", "pattern": "^([0-9]+|latest)$"},
        "username": {"type": "string", "description": "Write `..` as `~..`, and `.` as `~.`."},
    },
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "community_kb.api.schema.add_former_components",
    ],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "ENUM_NAME_OVERRIDES": {
        "DeliveryState": "community_kb.notifications.webhooks.models.DeliveryState",
        "RuleStatus": "community_kb.proposals.models.Status",
        "Action": "community_kb.moderation.actions.Action",
        "OrderStatus": "community_kb.orders.models.OrderStatus",
        "Role": "community_kb.knowledge.models.Role",
        "Act": "community_kb.knowledge.models.Act",
        "Possible": "community_kb.api.v1.configurator.ANSWERS",
        "NotificationKind": "community_kb.notifications.models.Kind",
        "GroupKind": "community_kb.api.v1.variables.GROUP_KINDS",
        "Fate": "community_kb.api.v1.earlier_imports.FATES",
        "FindingKind": "community_kb.api.v1.health.KINDS",
    },
}

# Celery

CELERY_BROKER_URL = REDIS_URL or f"redis+socket://{BROKER_SOCKET}"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
# A Redis that is full, or has become a replica, answers with errors that would otherwise end a worker.
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
# A lost message is sent again by the scheduler. Kombu's own way of restoring one can crash a worker
# that loses Redis while it holds a message.
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object] = {"ack_emulation": False}
# Without these, a worker would wait for ever on a connection that has gone silent, as after a failover.
CELERY_BROKER_TRANSPORT_OPTIONS |= {
    "socket_timeout": 5,
    "socket_connect_timeout": 5,
    "health_check_interval": 5,
}
CELERY_BROKER_USE_SSL = _REDIS_TLS or None
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_DEFAULT_QUEUE = "default"
CELERY_TASK_IGNORE_RESULT = True
# This has no effect, as no task is acknowledged late. Celery warns at each outage unless it is set.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# With no mail server, digests are printed. Celery would otherwise turn them into log lines.
CELERY_WORKER_REDIRECT_STDOUTS = False
# Every job is found again in the database, so the scheduler has nothing to remember.
CELERY_BEAT_SCHEDULER = "community_kb.runtime.scheduler:Scheduler"
#: The scheduler sends all due work again, so an older message is dropped unread. Clocks may differ a little.
MESSAGE_SECONDS = max(MERGE_SECONDS, 30)


def _periodic(task: str, seconds: float, queue: str = "default") -> dict[str, object]:
    options = {"queue": queue, "expires": max(seconds, MESSAGE_SECONDS)}
    return {"task": f"community_kb.{task}", "schedule": seconds, "options": options}


_HOUR = 3600
CELERY_BEAT_SCHEDULE = {
    "merges": _periodic("merging.tasks.start_merges", MERGE_SECONDS),
    "archives": _periodic("operations.tasks.delete_expired_archives", _HOUR),
    "imports": _periodic("transfer.tasks.resume_imports", MERGE_SECONDS),
    "digests": _periodic("notifications.tasks.send_digests", 30 * MERGE_SECONDS),
    "mail": _periodic("notifications.mail.tasks.send_mail", MERGE_SECONDS, queue="mail"),
    "sessions": _periodic("operations.tasks.clear_sessions", _HOUR),
}
if WEBHOOK_HOSTS:
    CELERY_BEAT_SCHEDULE["webhooks"] = _periodic(
        "notifications.webhooks.tasks.send_webhook", MERGE_SECONDS, queue="webhooks"
    )

# Logging

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"level": "WARNING"}, "django.request": {"level": "ERROR"}},
}
