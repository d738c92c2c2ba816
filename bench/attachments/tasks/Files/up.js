export default async ({ file, target }) => {
  if (target) await file.saveTo(target);
  return file.size;
};
