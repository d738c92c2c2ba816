import { Attachment, createConnectionFactory } from 'ie-connector';
import { FilesDAO } from './org/myOrg/Files/FilesDAO.js';
import { progressBar } from './progress-bar.js';

/** Uploads the file `source` to org.myOrg.Files, and downloads it again as `target`. */
export async function roundTrip(endpoint: string, source: string, target: string): Promise<void> {
  const factory = createConnectionFactory({ ConnectionURL: endpoint });
  try {
    const dao = new FilesDAO(await factory.getConnection());

    const id = await dao.upload(Attachment.fromFile(source), { onProgress: progressBar('upload') });
    console.log(`Uploaded ${source} as ${id}`);

    const file = await dao.download(id, { onProgress: progressBar('download') });
    try {
      await file.saveTo(target);
      console.log(`Downloaded ${file.name}, ${file.size} bytes, to ${target}`);
    } finally {
      file.dispose();
    }
  } finally {
    await factory.close();
  }
}
