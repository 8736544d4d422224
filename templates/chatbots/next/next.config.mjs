export default {
  // The route reads shards by computed names, so they have to be listed to be deployed with it.
  outputFileTracingIncludes: { '/api/chat': ['./public/notes/**/*.json'] },
};
