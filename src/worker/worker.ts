import { expose } from 'comlink';
import { keepErrorCodes } from './messages/error-transfer.js';
import { WorkerService } from './service.js';

keepErrorCodes();
expose(new WorkerService());
