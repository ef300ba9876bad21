# Build from the repository's root: docker build --file deploy/Dockerfile .
FROM python:3.11-slim

WORKDIR /src
COPY requirements.lock requirements-counting.lock ./
RUN pip install --no-cache-dir --require-hashes --requirement requirements.lock --requirement requirements-counting.lock
COPY pyproject.toml README.md LICENSE ./
COPY analysis analysis
COPY community_kb community_kb
COPY static static
COPY templates templates
RUN pip install --no-cache-dir --no-deps --no-build-isolation . \
    && useradd --system --create-home --home-dir /data community-kb

USER community-kb
WORKDIR /data
ENV COMMUNITY_KB_DATA=/data PYTHONUNBUFFERED=1
ENTRYPOINT ["community-kb"]
CMD ["run", "web", "--bind=0.0.0.0:8000"]
